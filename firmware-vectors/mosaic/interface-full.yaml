# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a full input queue blocks the network
description: >-
  At its limit the DMA stops and interrupts (2.5). The packet backs up through the router, and none of it is
  lost when the program opens a second queue.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - program:
      node: [1, 1]
      text: |
        IN_POINTER 0x20
        IN_LIMIT 0x22
        ENABLE 4
  - send: { from: [0, 1], to: [1, 1], data: &words [0x1111, 0x2222, 0x3333, 0x4444, 0x5555, 0x6666] }
  - run: 80
  - expect: { node: [1, 1], address: 0x20, words: [0x1111, 0x2222, 0] }
  - expect: { node: [1, 1], address: 0xff05, words: [4, 0, 0, 1] } # STATUS: IN_FULL, then the three counts
  - expect: { node: [1, 1], pins: { xm_ack_out: 0 } }
  - expect: { node: [1, 1], received: [] }
  - program:
      node: [1, 1]
      text: |
        WAIT IN_FULL
        IN_POINTER 0x40
        IN_LIMIT 0x50
  - run: idle
  - expect: { node: [1, 1], address: 0x40, words: [0x3333, 0x4444, 0x5555, 0x6666, 0] }
  - expect: { node: [1, 1], address: 0xff02, words: [0x44, 0x50, 4, 2] } # IN_POINTER, IN_LIMIT, ENABLE, STATUS: TAIL
  - expect: { node: [1, 1], received: [*words] }
