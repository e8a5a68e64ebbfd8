# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the header table of section 1.2
description: >-
  Line for line, with the first flit on the left, where the thesis has it on the right. M M M M is 0 1 2 3.
  The node under test is node 3, which borrows from the second digit and makes it a leading zero.
network: { chip: mosaic, topology: mesh, size: [7, 4] }
under-test: [2, 0]
steps:
  - inject: { node: [0, 0], flits: [5, 2, 1, 5, 3, 4, 0, 1, 2, 3, 7] } # + 2 1 + 3 . 0 1 2 3 T
  - run: idle
  - expect: { node: [0, 0], port: inject, flits: [5, 2, 1, 5, 3, 4, 0, 1, 2, 3, 7] } # Source: + 2 1 + 3 . 0 1 2 3 T
  - expect: { node: [0, 0], port: x+, flits: [1, 1, 5, 3, 4, 0, 1, 2, 3, 7] } # Node 1: 1 1 + 3 . 0 1 2 3 T
  - expect: { node: [1, 0], port: x+, flits: [0, 1, 5, 3, 4, 0, 1, 2, 3, 7] } # Node 2: 0 1 + 3 . 0 1 2 3 T
  - expect: { node: [2, 0], port: x+, flits: [3, 4, 5, 3, 4, 0, 1, 2, 3, 7] } # Node 3: 3 . + 3 . 0 1 2 3 T
  - expect: { node: [3, 0], port: x+, flits: [2, 4, 5, 3, 4, 0, 1, 2, 3, 7] } # Node 4: 2 . + 3 . 0 1 2 3 T
  - expect: { node: [4, 0], port: x+, flits: [1, 4, 5, 3, 4, 0, 1, 2, 3, 7] } # Node 5: 1 . + 3 . 0 1 2 3 T
  - expect: { node: [5, 0], port: x+, flits: [4, 4, 5, 3, 4, 0, 1, 2, 3, 7] } # Node 6: . . + 3 . 0 1 2 3 T
  - expect: { node: [6, 0], port: y+, flits: [2, 4, 0, 1, 2, 3, 7] } # Node 7: 2 . 0 1 2 3 T
  - expect: { node: [6, 1], port: y+, flits: [1, 4, 0, 1, 2, 3, 7] } # Node 8: 1 . 0 1 2 3 T
  - expect: { node: [6, 2], port: y+, flits: [4, 4, 0, 1, 2, 3, 7] } # Node 9: . . 0 1 2 3 T
  - expect: { node: [6, 3], port: eject, flits: [0, 1, 2, 3, 7] } # 0 1 2 3 T
  # Destination: 0 1 2 3, without the tail, and least significant first
  - expect: { node: [6, 3], received: [[0xe4]] }
