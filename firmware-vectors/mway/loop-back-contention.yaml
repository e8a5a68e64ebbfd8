# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back in both directions at once
description: >-
  Ways 0, 1 and 2 share the channel. Whichever side has just taken a flit comes after the processor, and so
  goes next.
network: { chip: mway, topology: mesh, size: [1], loopback: true }
under-test: 0/x
timing: model
steps:
  - send: { from: [0], to: [0], data: [0xa1], way: x+ }
  - send: { from: [0], to: [0], data: [0xb1], way: x-, buffer: 1 }
  - run: idle
  - expect: { node: 0/x, port: x+, flits: [&header 0x200000000000000000000000000000000, 0x1000000000000000000000000000000a1], at: [7, 11] }
  - expect: { node: 0/x, port: x-, flits: [*header, 0x1000000000000000000000000000000b1], at: [9, 13] }
  - expect: { node: [0], received: [[0xa1], [0xb1]] }
