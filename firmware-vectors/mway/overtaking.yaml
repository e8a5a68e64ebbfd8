# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a blocked buffer does not block its set
description: >-
  The first packet waits for its processor in buffer 3, and the second passes it in buffer 2.
network: { chip: mway, topology: mesh, size: [2], options: { processors: 2 } }
under-test: 0/x
timing: model
steps:
  - stall: { node: [1], port: eject, cycles: 30 }
  - send: { from: [0], to: [1], data: [0xa1, 0xa2, 0xa3] }
  - run: 5
  - send: { from: [0], to: 1/p1, data: [0xb1, 0xb2], buffer: 1 }
  - run: 10
  - expect: { node: 0/x, port: x+, vc: 2, flits: [0x200000000000000000000000000000101, 0xb1, 0x1000000000000000000000000000000b2], at: [12, 13, 14] }
  - expect: { node: [1], received: [] }
  - run: idle
  - expect: { node: [1], received: [[0xa1, 0xa2, 0xa3]] }
