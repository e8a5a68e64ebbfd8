# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a buffer stays allocated while its sender pauses
description: >-
  The sender is held up from cycle 8 to 17. Buffer 3 runs empty, but is free only after the tail.
network: { chip: mway, topology: mesh, size: [2] }
under-test: 0/x
timing: model
steps:
  - send: { from: [0], to: [1], data: [1, 2, 3] }
  - run: 3
  - stall: { node: [0], port: inject, cycles: 10 }
  - run: 5
  - expect: { node: 0/x, pins: { lo_free_out: 0x70, lo_full_out: 0, hi_oe: 0 } }
  - run: idle
  - expect: { node: 0/x, port: x+, flits: [0x200000000000000000000000000000100, 1, 2, 0x100000000000000000000000000000003], at: [7, 8, 19, 20] }
  - expect: { node: 0/x, pins: { lo_free_out: 0xf0 } }
