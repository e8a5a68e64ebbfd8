# yaml-language-server: $schema=../../protocols/vector.schema.json
name: two cycles a hop
description: >-
  T = Tc(pD + L/W) of section 1.1, with p = 2. Symbol k of inject crosses the nth link in cycle k + 2n, or 2
  later after the turn. With D = 4 and L = 14 the latency is 2D + L + 3.
network: { chip: mosaic, topology: mesh, size: [4, 2] }
under-test: [1, 0]
timing: model
steps:
  - send: { from: [0, 0], to: [3, 1], data: [0x1be4] }
  - run: idle
  # 2 + 1 . 0x1be4 T
  - expect:
      node: [0, 0]
      port: x+
      flits: [2, 5, 1, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7]
      at: [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
  # 1 + 1 . 0x1be4 T
  - expect:
      node: [1, 0]
      port: x+
      flits: [1, 5, 1, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7]
      at: [5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17]
  # . . 0x1be4 T
  - expect:
      node: [3, 0]
      port: y+
      flits: [4, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7]
      at: [13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23]
  - expect: { node: [3, 1], latency: 25 }
