# yaml-language-server: $schema=../../protocols/vector.schema.json
name: fillers within a body
description: >-
  A leading-zero symbol in a body is a filler. It holds the connection and takes its cycle, but is neither a
  flit nor data.
network: { chip: mosaic, topology: mesh, size: [3, 1] }
under-test: [1, 0]
timing: model
steps:
  - inject: { node: [0, 0], flits: [5, 2, 5, 4, 1, 4, 4, 4, 2, 4, 3, 7] } # + 2 + . 1 . . . 2 . 3 T
  - run: idle
  - expect: { node: [1, 0], port: x+, flits: [4, 5, 4, 1, 2, 3, 7], at: [5, 6, 7, 8, 12, 14, 15] } # . + . 1 2 3 T
  - expect: { node: [2, 0], received: [[0x39]] }
