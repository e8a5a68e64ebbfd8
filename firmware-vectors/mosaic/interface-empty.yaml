# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the packet interface sends nothing from an empty queue
description: >-
  With the pointer at the limit, OUT_EMPTY is raised at once. So the WAIT ends, and only the second packet
  goes.
network: { chip: mosaic, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - write: { node: [0, 0], address: 0, words: [0x1be4] }
  - program:
      node: [0, 0]
      text: |
        ENABLE 1
        DY 0
        WAIT OUT_EMPTY
        OUT_LIMIT 1
        DY 0
  - run: idle
  - expect: { node: [0, 0], port: inject, flits: [5, 4, 5, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7] } # + . + . 0x1be4 T
  - expect: { node: [0, 0], address: 0xff06, words: [2] } # OUT_EMPTY interrupts
  - expect: { node: [0, 0], received: [[0x1be4]] }
