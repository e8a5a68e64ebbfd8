# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the x input and the host take turns on x VC1
description: >-
  The conflict of 3.4. Each holds the channel for a whole packet, and the other is waiting whenever it is freed.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: x+, vc: 1, cycles: 100 }
  - send: { from: [1, 1], to: [2, 1], data: [0xa1] }
  - send: { from: [1, 1], to: [2, 1], data: [0xa2] }
  - run: 50
  - send: { from: [0, 1], to: [2, 1], data: [0xb1] }
  - send: { from: [0, 1], to: [2, 1], data: [0xb2] }
  - run: idle
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [0, 0, 0xa1, 0, 0, 0, 0xb1, 0, 0, 0, 0xa2, 0, 0, 0, 0xb2, 0] }
