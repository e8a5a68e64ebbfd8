# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the decrement of x borrows across every bit
description: >-
  On the longest ring (2), packets reach the router with 2, 4, ... 128 and 253 hops to go: from its host, on VC1 and
  on VC0.
network: { chip: trc, topology: torus, size: [256, 2] }
under-test: [1, 0]
steps:
  - send: { from: [1, 0], to: [3, 0], data: [0xa0] }
  - send: { from: [1, 0], to: [5, 0], data: [0xa1] }
  - send: { from: [1, 0], to: [9, 0], data: [0xa2] }
  - send: { from: [1, 0], to: [17, 0], data: [0xa3] }
  - send: { from: [1, 0], to: [33, 0], data: [0xa4] }
  - send: { from: [1, 0], to: [65, 0], data: [0xa5] }
  - send: { from: [1, 0], to: [129, 0], data: [0xa6] }
  - send: { from: [1, 0], to: [254, 0], data: [0xa7] }
  - run: idle
  - send: { from: [0, 0], to: [3, 0], data: [0xb0] }
  - send: { from: [0, 0], to: [5, 0], data: [0xb1] }
  - send: { from: [0, 0], to: [9, 0], data: [0xb2] }
  - send: { from: [0, 0], to: [17, 0], data: [0xb3] }
  - send: { from: [0, 0], to: [33, 0], data: [0xb4] }
  - send: { from: [0, 0], to: [65, 0], data: [0xb5] }
  - send: { from: [0, 0], to: [129, 0], data: [0xb6] }
  - send: { from: [0, 0], to: [254, 0], data: [0xb7] }
  - run: idle
  - expect:
      node: [1, 0]
      port: x+
      vc: 1
      flits: [
        1, 0, 0xa0, 0, 3, 0, 0xa1, 0, 7, 0, 0xa2, 0, 15, 0, 0xa3, 0, 31, 0, 0xa4, 0, 63, 0, 0xa5, 0, 127, 0, 0xa6,
        0, 252, 0, 0xa7, 0, 1, 0, 0xb0, 0, 3, 0, 0xb1, 0, 7, 0, 0xb2, 0, 15, 0, 0xb3, 0, 31, 0, 0xb4, 0, 63, 0,
        0xb5, 0, 127, 0, 0xb6, 0, 252, 0, 0xb7, 0,
      ]

  - send: { from: [255, 0], to: [3, 0], data: [0xc0] }
  - send: { from: [255, 0], to: [5, 0], data: [0xc1] }
  - send: { from: [255, 0], to: [9, 0], data: [0xc2] }
  - send: { from: [255, 0], to: [17, 0], data: [0xc3] }
  - send: { from: [255, 0], to: [33, 0], data: [0xc4] }
  - send: { from: [255, 0], to: [65, 0], data: [0xc5] }
  - send: { from: [255, 0], to: [129, 0], data: [0xc6] }
  - send: { from: [255, 0], to: [254, 0], data: [0xc7] }
  - run: idle
  - expect:
      node: [1, 0]
      port: x+
      vc: 0
      flits: [
        1, 0, 0xc0, 0, 3, 0, 0xc1, 0, 7, 0, 0xc2, 0, 15, 0, 0xc3, 0, 31, 0, 0xc4, 0, 63, 0, 0xc5, 0, 127, 0, 0xc6,
        0, 252, 0, 0xc7, 0,
      ]
