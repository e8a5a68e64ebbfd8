# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet with no body vanishes
description: >-
  A tail that ends a header early is discarded with it, and the next packet is routed afresh.
network: { chip: mosaic, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - inject: { node: [0, 0], flits: [5, 4, 5, 4, 7, 5, 7, 5, 4, 6, 7] } # + . + . T + T + . - T
  - inject: { node: [0, 0], port: x-, flits: [4, 7, 4, 5, 4, 7] } # . T . + . T
  - inject: { node: [0, 0], port: y+, flits: [4, 4, 7] } # . . T
  - run: 30
  - inject: { node: [0, 0], flits: [6, 2, 5, 4, 1, 7] } # - 2 + . 1 T
  - inject: { node: [0, 0], port: x-, flits: [2, 5, 4, 2, 7] } # 2 + . 2 T
  - inject: { node: [0, 0], port: y+, flits: [2, 4, 3, 7] } # 2 . 3 T
  - run: idle
  - expect: { node: [0, 0], port: eject, flits: [] }
  - expect: { node: [0, 0], port: x-, flits: [1, 5, 4, 1, 7] } # 1 + . 1 T
  - expect: { node: [0, 0], port: x+, flits: [1, 5, 4, 2, 7] } # 1 + . 2 T
  - expect: { node: [0, 0], port: y-, flits: [1, 4, 3, 7] } # 1 . 3 T
