# yaml-language-server: $schema=../../protocols/vector.schema.json
name: every dimension-order turn
description: >-
  Once its x offset is spent, a packet goes the way that its second sign says (1.2). Each x input turns into
  each y output.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [1, 2], data: [0x1be4] }
  - send: { from: [2, 1], to: [1, 0], data: [0xe41b] }
  - run: idle
  - send: { from: [2, 1], to: [1, 2], data: [0x4eb1] }
  - send: { from: [0, 1], to: [1, 0], data: [0xb14e] }
  - run: idle
  # . . 0x1be4 T . . 0x4eb1 T
  - expect: { node: [1, 1], port: y+, flits: [4, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7, 4, 4, 1, 0, 3, 2, 2, 3, 0, 1, 7] }
  # . . 0xe41b T . . 0xb14e T
  - expect: { node: [1, 1], port: y-, flits: [4, 4, 3, 2, 1, 0, 0, 1, 2, 3, 7, 4, 4, 2, 3, 0, 1, 1, 0, 3, 2, 7] }
  - expect: { node: [1, 2], received: [[0x1be4], [0x4eb1]] }
  - expect: { node: [1, 0], received: [[0xe41b], [0xb14e]] }
