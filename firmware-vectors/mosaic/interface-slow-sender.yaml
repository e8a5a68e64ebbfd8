# yaml-language-server: $schema=../../protocols/vector.schema.json
name: DMA from a busy bus leaves gaps in a packet
description: >-
  DMA steals the cycles that the processor frees (2.5), here 16 and 32. A word lasts 8, so fillers go between
  the two.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - write: { node: [1, 1], address: 0, words: [0x1be4, 0x2d78] }
  - program:
      node: [1, 1]
      text: |
        BUS 16
        OUT_LIMIT 2
        DX 1
        DY 0
  - run: idle
  # + 1 + . 0x1be4 0x2d78 T
  - expect:
      node: [1, 1]
      port: inject
      flits: [5, 1, 5, 4, 0, 1, 2, 3, 3, 2, 1, 0, 0, 2, 3, 1, 1, 3, 2, 0, 7]
      at: [17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 33, 34, 35, 36, 37, 38, 39, 40, 41]
  # . + . 0x1be4 0x2d78 T
  - expect: { node: [1, 1], port: x+, flits: [4, 5, 4, 0, 1, 2, 3, 3, 2, 1, 0, 0, 2, 3, 1, 1, 3, 2, 0, 7] }
  - expect: { node: [2, 1], received: [[0x1be4, 0x2d78]] }
