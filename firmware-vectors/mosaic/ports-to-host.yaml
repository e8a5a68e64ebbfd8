# yaml-language-server: $schema=../../protocols/vector.schema.json
name: from each port to the host
description: >-
  The whole header is stripped on the way, and eject carries the body and the tail.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [1, 1], data: [0x1be4] }
  - run: 30
  - send: { from: [2, 1], to: [1, 1], data: [0xe41b] }
  - run: 30
  - send: { from: [1, 0], to: [1, 1], data: [0x4eb1] }
  - run: 30
  - send: { from: [1, 2], to: [1, 1], data: [0xb14e] }
  - run: 30
  - run: idle
  # 0x1be4 T 0xe41b T 0x4eb1 T 0xb14e T
  - expect:
      node: [1, 1]
      port: eject
      flits: [
        0, 1, 2, 3, 3, 2, 1, 0, 7, 3, 2, 1, 0, 0, 1, 2, 3, 7, 1, 0, 3, 2, 2, 3, 0, 1, 7, 2, 3, 0, 1, 1,
        0, 3, 2, 7,
      ]
  - expect: { node: [1, 1], received: [[0x1be4], [0xe41b], [0x4eb1], [0xb14e]] }
