# yaml-language-server: $schema=../../protocols/vector.schema.json
name: DMA to a busy bus holds a packet back
description: >-
  Words arrive every 8 cycles and the bus is free every 16. The first word is complete in cycle 17, so they
  are stored in cycles 32, 48, 64 and 80, while eject blocks.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - program:
      node: [1, 1]
      text: |
        BUS 16
  - send: { from: [0, 1], to: [1, 1], data: &words [0x1be4, 0x2d78, 0x936c, 0xc639] }
  - run: 60
  - expect: { node: [1, 1], address: 0x400, words: [0x1be4, 0x2d78, 0, 0] }
  - run: idle
  - expect: { node: [1, 1], address: 0x400, words: *words }
  - expect: { node: [1, 1], received: [*words] }
