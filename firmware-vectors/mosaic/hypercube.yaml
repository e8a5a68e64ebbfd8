# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the hypercube crosses each dimension once
description: >-
  Figure 8's automaton has one channel each way, and no packet stays on it. The last offset is 7 in x, and
  still makes one hop.
network: { chip: mosaic, topology: mesh, size: [2, 2, 2], options: { automaton: hypercube } }
under-test: [0, 0, 0]
steps:
  - send: { from: [0, 0, 0], to: [1, 1, 1], data: [0x1be4] }
  - send: { from: [1, 1, 1], to: [0, 0, 0], data: [0x2d78] }
  - run: idle
  - send: { from: [1, 0, 0], to: [0, 1, 0], data: [0x936c] }
  - send: { from: [0, 1, 0], to: [0, 0, 1], data: [0xc639] }
  - run: idle
  - inject: { node: [1, 0, 0], flits: [5, 3, 1, 5, 4, 5, 4, 2, 7] } # + 3 1 + . + . 2 T
  - run: idle
  - expect: { node: [0, 0, 0], port: x+, flits: [4, 5, 1, 5, 1, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7] } # . + 1 + 1 . 0x1be4 T
  - expect: { node: [0, 0, 0], port: y+, flits: [4, 5, 4, 0, 3, 2, 1, 3, 0, 1, 2, 7] } # . + . 0x936c T
  - expect: { node: [0, 0, 0], port: z+, flits: [4, 4, 1, 2, 3, 0, 2, 1, 0, 3, 7] } # . . 0xc639 T
  - expect: { node: [1, 1, 1], received: [[0x1be4]] }
  - expect: { node: [0, 0, 0], received: [[0x2d78], [2]] }
