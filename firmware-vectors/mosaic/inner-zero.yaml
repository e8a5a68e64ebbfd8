# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a 1 with a digit behind it becomes 0
description: >-
  As at node 2 of section 1.2, the decrementer looks one symbol ahead. Offsets 5 and 17 leave as 4 and 16, on
  every track and from the host.
network: { chip: mosaic, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - inject: { node: [0, 0], port: x-, flits: [1, 1, 5, 4, 2, 7] } # 1 1 + . 2 T
  - inject: { node: [0, 0], port: x+, flits: [1, 0, 1, 5, 4, 2, 7] } # 1 0 1 + . 2 T
  - inject: { node: [0, 0], port: y-, flits: [1, 1, 4, 2, 7] } # 1 1 . 2 T
  - inject: { node: [0, 0], port: y+, flits: [1, 0, 1, 4, 2, 7] } # 1 0 1 . 2 T
  - run: 20
  - inject: { node: [0, 0], flits: [6, 1, 1, 5, 4, 3, 7, 5, 4, 5, 1, 1, 4, 3, 7] } # - 1 1 + . 3 T + . + 1 1 . 3 T
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0, 1, 5, 4, 2, 7] } # 0 1 + . 2 T
  - expect: { node: [0, 0], port: x-, flits: [0, 0, 1, 5, 4, 2, 7, 0, 1, 5, 4, 3, 7] } # 0 0 1 + . 2 T 0 1 + . 3 T
  - expect: { node: [0, 0], port: y+, flits: [0, 1, 4, 2, 7, 0, 1, 4, 3, 7] } # 0 1 . 2 T 0 1 . 3 T
  - expect: { node: [0, 0], port: y-, flits: [0, 0, 1, 4, 2, 7] } # 0 0 1 . 2 T
