# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back into a processor that takes nothing
description: >-
  With no ejection buffer free, the headers are not ready. Each side takes two flits, reports its sender full,
  and requests nothing.
network: { chip: mway, topology: mesh, size: [1], loopback: true }
under-test: 0/x
timing: model
steps:
  - stall: { node: [0], port: eject, cycles: 20 }
  - send: { from: [0], to: [0], data: [0xa1, 0xa2, 0xa3], way: x+ }
  - send: { from: [0], to: [0], data: [0xb1, 0xb2, 0xb3], way: x-, buffer: 1 }
  - run: 15
  - expect: { node: [0], port: inject, flits: [&header 0x200000000000000000000000000000000, *header, 0xa1, 0xb1], at: [6, 7, 8, 9] }
  - expect: { node: 0/x, pins: { lo_free_out: 0x070, lo_full_out: 1, lo_pri_out: 0, lo_oe: 0 } }
  - expect: { node: 0/x, pins: { hi_free_out: 0x700, hi_full_out: 2, hi_pri_out: 0, hi_oe: 0 } }
  - run: idle
  - expect: { node: 0/x, port: x+, flits: [*header, 0xa1, 0xa2, 0x1000000000000000000000000000000a3] }
  - expect: { node: 0/x, port: x-, flits: [*header, 0xb1, 0xb2, 0x1000000000000000000000000000000b3] }
