# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back through each port of a lone chip
description: >-
  An offset of 1 leaves on VC1 and comes back with nothing left to go (3.2).
network: { chip: trc, topology: torus, size: [1, 1], loopback: true }
under-test: [0, 0]
steps:
  - send: { from: [0, 0], to: [0, 0], data: [0x55, 0xaa], offset: [1, 0] }
  - run: idle
  - send: { from: [0, 0], to: [0, 0], data: [0x0f, 0xf0], offset: [0, 1] }
  - run: idle
  - expect: { node: [0, 0], port: x+, vc: 1, flits: [0, 0, 0x55, 0xaa, 0] }
  - expect: { node: [0, 0], port: y+, vc: 1, flits: [0, 0x0f, 0xf0, 0] }
  - expect: { node: [0, 0], received: [[0x55, 0xaa], [0x0f, 0xf0]] }
