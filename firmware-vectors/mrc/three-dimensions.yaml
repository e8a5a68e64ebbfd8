# yaml-language-server: $schema=../../protocols/vector.schema.json
name: three automata in a chain
description: >-
  As in figure 3 of the thesis, a third automaton routes z. One packet turns from x to z at the centre, one
  from y to z, and one goes straight down.
network: { chip: mrc, topology: mesh, size: [3, 3, 3] }
under-test: [1, 1, 1]
steps:
  - send: { from: [0, 1, 1], to: [1, 1, 2], data: [0xa1] }
  - send: { from: [1, 1, 2], to: [1, 1, 0], data: [0xb1] }
  - run: idle
  - send: { from: [0, 0, 1], to: [1, 1, 0], data: [0xc1] }
  - run: idle
  - expect: { node: [0, 1, 1], port: x+, flits: [0x00, 0x00, 0x01, 0x1a1] }
  - expect: { node: [1, 1, 1], port: z+, flits: [0x00, 0x1a1] }
  - expect: { node: [1, 1, 1], port: z-, flits: [0x80, 0x1b1, 0x80, 0x1c1] }
  - expect: { node: [1, 1, 2], received: [[0xa1]] }
  - expect: { node: [1, 1, 0], received: [[0xb1], [0xc1]] }
