# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the packet interface interrupts only when enabled
description: >-
  Each packet raises OUT_EMPTY and TAIL (2.5). STATUS records every event until it is cleared, and the counts
  only those that were enabled.
network: { chip: mosaic, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - write: { node: [0, 0], address: 0, words: [0x1111, 0x2222, 0x3333] }
  - program:
      node: [0, 0]
      text: |
        OUT_LIMIT 1
        DY 0
  - run: idle
  - expect: { node: [0, 0], address: 0xff05, words: [3, 0, 0, 0] } # STATUS, then the three counts
  - program:
      node: [0, 0]
      text: |
        STATUS 2
        ENABLE 2
  - run: 5
  - expect: { node: [0, 0], address: 0xff05, words: [1, 0, 0, 0] }
  - program:
      node: [0, 0]
      text: |
        OUT_LIMIT 2
        DY 0
        WAIT TAIL
        ENABLE 7
        OUT_LIMIT 3
        DY 0
        WAIT TAIL
  - run: idle
  - expect: { node: [0, 0], address: 0xff05, words: [1, 1, 2, 0] }
  - expect: { node: [0, 0], received: [[0x1111], [0x2222], [0x3333]] }
