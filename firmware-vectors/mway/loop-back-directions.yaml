# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back in each direction
description: >-
  The processor and the router share the one channel, so they take turns.
network: { chip: mway, topology: mesh, size: [1], loopback: true }
under-test: 0/x
timing: model
steps:
  - send: { from: [0], to: [0], data: [0xa1, 0xa2], way: x+ }
  - run: 20
  - send: { from: [0], to: [0], data: [0xb1, 0xb2], way: x- }
  - run: idle
  - expect: { node: 0/x, port: x+, flits: [0x200000000000000000000000000000000, 0xa1, 0x1000000000000000000000000000000a2], at: [7, 9, 11] }
  - expect: { node: 0/x, port: x-, flits: [0x200000000000000000000000000000000, 0xb1, 0x1000000000000000000000000000000b2], at: [27, 29, 31] }
  - expect: { node: [0], received: [[0xa1, 0xa2], [0xb1, 0xb2]] }
