# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the packet interface answers a tail interrupt
description: >-
  A node waits for a tail, then sends its input queue back (2.5).
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - program:
      node: [1, 1]
      text: |
        IN_POINTER 0x40
        WAIT TAIL
        OUT_POINTER 0x40
        OUT_LIMIT 0x42
        DX -1
        DY -1
  - send: { from: [0, 0], to: [1, 1], data: [0x1be4, 0x2d78] }
  - run: idle
  - expect: { node: [1, 1], address: 0xff00, words: [0x42, 0x42, 0x42] } # OUT_POINTER, OUT_LIMIT, IN_POINTER
  - expect: { node: [0, 0], received: [[0x1be4, 0x2d78]] }
