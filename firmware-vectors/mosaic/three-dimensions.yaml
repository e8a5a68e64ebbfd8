# yaml-language-server: $schema=../../protocols/vector.schema.json
name: three automata in a chain
description: >-
  As in figure 3 of the thesis, a third automaton routes z. One packet turns from x to z at the centre, one
  from y to z, and one goes straight down.
network: { chip: mosaic, topology: mesh, size: [3, 3, 3] }
under-test: [1, 1, 1]
steps:
  - send: { from: [0, 1, 1], to: [1, 1, 2], data: [0x1be4] }
  - send: { from: [1, 1, 2], to: [1, 1, 0], data: [0x2d78] }
  - run: idle
  - send: { from: [0, 0, 1], to: [1, 1, 0], data: [0x936c] }
  - run: idle
  - expect: { node: [0, 1, 1], port: x+, flits: [4, 5, 4, 5, 1, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7] } # . + . + 1 . 0x1be4 T
  - expect: { node: [1, 1, 1], port: z+, flits: [4, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7] } # . . 0x1be4 T
  - expect: { node: [1, 1, 2], received: [[0x1be4]] }
  - expect: { node: [1, 1, 0], received: [[0x2d78], [0x936c]] }
