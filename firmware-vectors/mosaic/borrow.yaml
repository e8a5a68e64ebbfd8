# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a borrow across digits, on every track
description: >-
  Offsets 16, 32 and 28 leave as 15, 31 and 27. The borrow runs through the zeros and no further, and a
  highest digit that reaches 0 becomes a leading zero (1.2).
network: { chip: mosaic, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  # 0 0 1 + . 1 T 0 0 2 + . 1 T 0 3 1 + . 1 T
  - inject: { node: [0, 0], port: x-, flits: [0, 0, 1, 5, 4, 1, 7, 0, 0, 2, 5, 4, 1, 7, 0, 3, 1, 5, 4, 1, 7] }
  - run: idle
  # 3 3 . + . 1 T 3 3 1 + . 1 T 3 2 1 + . 1 T
  - expect: { node: [0, 0], port: x+, flits: [3, 3, 4, 5, 4, 1, 7, 3, 3, 1, 5, 4, 1, 7, 3, 2, 1, 5, 4, 1, 7] }

  # 0 0 1 - 1 . 1 T 0 0 2 - 1 . 1 T 0 3 1 - 1 . 1 T
  - inject:
      node: [0, 0]
      port: x+
      flits: [0, 0, 1, 6, 1, 4, 1, 7, 0, 0, 2, 6, 1, 4, 1, 7, 0, 3, 1, 6, 1, 4, 1, 7]
  - run: idle
  # 3 3 . - 1 . 1 T 3 3 1 - 1 . 1 T 3 2 1 - 1 . 1 T
  - expect:
      node: [0, 0]
      port: x-
      flits: [3, 3, 4, 6, 1, 4, 1, 7, 3, 3, 1, 6, 1, 4, 1, 7, 3, 2, 1, 6, 1, 4, 1, 7]

  # 0 0 1 . 1 T 0 0 2 . 1 T 0 3 1 . 1 T
  - inject: { node: [0, 0], port: y-, flits: [0, 0, 1, 4, 1, 7, 0, 0, 2, 4, 1, 7, 0, 3, 1, 4, 1, 7] }
  - run: idle
  # 3 3 . . 1 T 3 3 1 . 1 T 3 2 1 . 1 T
  - expect: { node: [0, 0], port: y+, flits: [3, 3, 4, 4, 1, 7, 3, 3, 1, 4, 1, 7, 3, 2, 1, 4, 1, 7] }

  # 0 0 1 . 0 T 0 0 2 . 0 T 0 3 1 . 0 T
  - inject: { node: [0, 0], port: y+, flits: [0, 0, 1, 4, 0, 7, 0, 0, 2, 4, 0, 7, 0, 3, 1, 4, 0, 7] }
  - run: idle
  # 3 3 . . 0 T 3 3 1 . 0 T 3 2 1 . 0 T
  - expect: { node: [0, 0], port: y-, flits: [3, 3, 4, 4, 0, 7, 3, 3, 1, 4, 0, 7, 3, 2, 1, 4, 0, 7] }
