# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the packet interface sends from memory
description: >-
  Writing the last offset sends the words from the pointer up to the limit (2.5). That is the fourth
  instruction, in cycle 3, so the header starts in cycle 5. The receiver's DMA stores them in its input queue.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - write: { node: [1, 1], address: 0x10, words: [0x1be4, 0x2d78, 0xdead] }
  - program:
      node: [1, 1]
      text: |
        OUT_POINTER 0x10
        OUT_LIMIT 0x12
        DX 1
        DY -1
  - run: idle
  # + 1 - 1 . 0x1be4 0x2d78 T
  - expect:
      node: [1, 1]
      port: inject
      flits: [5, 1, 6, 1, 4, 0, 1, 2, 3, 3, 2, 1, 0, 0, 2, 3, 1, 1, 3, 2, 0, 7]
      at: [5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26]
  - expect: { node: [1, 1], address: 0xff00, words: [0x12, 0x12] } # OUT_POINTER, OUT_LIMIT
  - expect: { node: [1, 1], address: 0xff05, words: [1] } # STATUS: OUT_EMPTY
  - expect: { node: [1, 1], address: 0xff0b, words: [1, 0x8001] } # DX, DY
  - expect: { node: [2, 0], address: 0x400, words: [0x1be4, 0x2d78, 0] }
  - expect: { node: [2, 0], address: 0xff02, words: [0x402, 0x800, 0, 2] } # IN_POINTER, IN_LIMIT, ENABLE, STATUS: TAIL
