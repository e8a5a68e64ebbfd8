# yaml-language-server: $schema=../../protocols/vector.schema.json
name: straight through in all four directions at once
description: >-
  A last digit of 1 leaves as a leading zero (1.2). The four tracks share nothing, so no packet delays
  another.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [0, 1], to: [2, 1], data: [0x1be4] }
  - send: { from: [2, 1], to: [0, 1], data: [0xe41b] }
  - send: { from: [1, 0], to: [1, 2], data: [0x4eb1] }
  - send: { from: [1, 2], to: [1, 0], data: [0xb14e] }
  - run: idle
  - expect: { node: [1, 1], port: x+, flits: [4, 5, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7] } # . + . 0x1be4 T
  - expect: { node: [1, 1], port: x-, flits: [4, 5, 4, 3, 2, 1, 0, 0, 1, 2, 3, 7] } # . + . 0xe41b T
  - expect: { node: [1, 1], port: y+, flits: [4, 4, 1, 0, 3, 2, 2, 3, 0, 1, 7] } # . . 0x4eb1 T
  - expect: { node: [1, 1], port: y-, flits: [4, 4, 2, 3, 0, 1, 1, 0, 3, 2, 7] } # . . 0xb14e T
  # 2D + L + 3, with L = 13 along x and 14 along y
  - expect: { node: [2, 1], latency: 20 }
  - expect: { node: [0, 1], latency: 20 }
  - expect: { node: [1, 2], latency: 21 }
  - expect: { node: [1, 0], latency: 21 }
  - expect: { node: [2, 1], received: [[0x1be4]] }
  - expect: { node: [0, 1], received: [[0xe41b]] }
  - expect: { node: [1, 2], received: [[0x4eb1]] }
  - expect: { node: [1, 0], received: [[0xb14e]] }
