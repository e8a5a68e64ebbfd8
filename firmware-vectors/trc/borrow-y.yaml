# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the decrement of y borrows across every bit
description: >-
  On the longest ring (2), packets reach the router with 2, 4, ... 128 and 253 hops to go: from its host, on VC1 and
  on VC0.
network: { chip: trc, topology: torus, size: [2, 256] }
under-test: [0, 1]
steps:
  - send: { from: [0, 1], to: [0, 3], data: [0xa0] }
  - send: { from: [0, 1], to: [0, 5], data: [0xa1] }
  - send: { from: [0, 1], to: [0, 9], data: [0xa2] }
  - send: { from: [0, 1], to: [0, 17], data: [0xa3] }
  - send: { from: [0, 1], to: [0, 33], data: [0xa4] }
  - send: { from: [0, 1], to: [0, 65], data: [0xa5] }
  - send: { from: [0, 1], to: [0, 129], data: [0xa6] }
  - send: { from: [0, 1], to: [0, 254], data: [0xa7] }
  - run: idle
  - send: { from: [0, 0], to: [0, 3], data: [0xb0] }
  - send: { from: [0, 0], to: [0, 5], data: [0xb1] }
  - send: { from: [0, 0], to: [0, 9], data: [0xb2] }
  - send: { from: [0, 0], to: [0, 17], data: [0xb3] }
  - send: { from: [0, 0], to: [0, 33], data: [0xb4] }
  - send: { from: [0, 0], to: [0, 65], data: [0xb5] }
  - send: { from: [0, 0], to: [0, 129], data: [0xb6] }
  - send: { from: [0, 0], to: [0, 254], data: [0xb7] }
  - run: idle
  - expect:
      node: [0, 1]
      port: y+
      vc: 1
      flits: [
        1, 0xa0, 0, 3, 0xa1, 0, 7, 0xa2, 0, 15, 0xa3, 0, 31, 0xa4, 0, 63, 0xa5, 0, 127, 0xa6, 0, 252, 0xa7, 0, 1,
        0xb0, 0, 3, 0xb1, 0, 7, 0xb2, 0, 15, 0xb3, 0, 31, 0xb4, 0, 63, 0xb5, 0, 127, 0xb6, 0, 252, 0xb7, 0,
      ]

  - send: { from: [0, 255], to: [0, 3], data: [0xc0] }
  - send: { from: [0, 255], to: [0, 5], data: [0xc1] }
  - send: { from: [0, 255], to: [0, 9], data: [0xc2] }
  - send: { from: [0, 255], to: [0, 17], data: [0xc3] }
  - send: { from: [0, 255], to: [0, 33], data: [0xc4] }
  - send: { from: [0, 255], to: [0, 65], data: [0xc5] }
  - send: { from: [0, 255], to: [0, 129], data: [0xc6] }
  - send: { from: [0, 255], to: [0, 254], data: [0xc7] }
  - run: idle
  - expect:
      node: [0, 1]
      port: y+
      vc: 0
      flits: [
        1, 0xc0, 0, 3, 0xc1, 0, 7, 0xc2, 0, 15, 0xc3, 0, 31, 0xc4, 0, 63, 0xc5, 0, 127, 0xc6, 0, 252, 0xc7, 0,
      ]
