# yaml-language-server: $schema=../../protocols/vector.schema.json
name: any number of leading zeros is stripped
description: >-
  A spent offset is as many leading zeros as it had digits (1.2). The body's first digit is 0, which must not
  be taken for one.
network: { chip: mosaic, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - inject: { node: [0, 0], port: x-, flits: [4, 4, 4, 4, 6, 2, 4, 0, 1, 7] } # . . . . - 2 . 0 1 T
  - inject: { node: [0, 0], port: y-, flits: [4, 4, 4, 4, 4, 0, 2, 7] } # . . . . . 0 2 T
  - run: idle
  - inject: { node: [0, 0], flits: [6, 4, 4, 4, 6, 4, 4, 4, 0, 3, 7] } # - . . . - . . . 0 3 T
  - run: idle
  - expect: { node: [0, 0], port: y-, flits: [1, 4, 0, 1, 7] } # 1 . 0 1 T
  - expect: { node: [0, 0], port: eject, flits: [0, 2, 7, 0, 3, 7] } # 0 2 T 0 3 T
  - expect: { node: [0, 0], received: [[0x8], [0xc]] }
