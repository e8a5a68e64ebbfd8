# yaml-language-server: $schema=../../protocols/vector.schema.json
name: five-bit flits count in radix 16
description: >-
  The production chip's width (2.1). Offsets 256, 17 and 8 leave as 255, 16 and 7.
network: { chip: mosaic, topology: mesh, size: [1, 1], options: { flitBits: 5 } }
under-test: [0, 0]
steps:
  - inject: { node: [0, 0], port: x-, flits: [0, 0, 1, 17, 16, 9, 19] } # 0 0 1 + . 9 T
  - inject: { node: [0, 0], port: x+, flits: [1, 1, 18, 1, 16, 9, 19] } # 1 1 - 1 . 9 T
  - inject: { node: [0, 0], flits: [17, 16, 18, 8, 16, 9, 19] } # + . - 8 . 9 T
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [15, 15, 16, 17, 16, 9, 19] } # 15 15 . + . 9 T
  - expect: { node: [0, 0], port: x-, flits: [0, 1, 18, 1, 16, 9, 19] } # 0 1 - 1 . 9 T
  - expect: { node: [0, 0], port: y-, flits: [7, 16, 9, 19] } # 7 . 9 T
