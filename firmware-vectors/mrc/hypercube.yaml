# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the hypercube crosses each dimension once
description: >-
  Figure 8's automaton has one channel each way, and no packet stays on it. The last offset is 7 in x, and
  still makes one hop.
network: { chip: mrc, topology: mesh, size: [2, 2, 2], options: { automaton: hypercube } }
under-test: [0, 0, 0]
steps:
  - send: { from: [0, 0, 0], to: [1, 1, 1], data: [0xa1] }
  - send: { from: [1, 1, 1], to: [0, 0, 0], data: [0xb1] }
  - run: idle
  - send: { from: [1, 0, 0], to: [0, 1, 0], data: [0xc1] }
  - send: { from: [0, 1, 0], to: [0, 0, 1], data: [0xd1] }
  - run: idle
  - inject: { node: [1, 0, 0], flits: [0x07, 0x00, 0x00, 0x1e1] }
  - run: idle
  - expect: { node: [0, 0, 0], port: x+, flits: [0x00, 0x01, 0x01, 0x1a1] }
  - expect: { node: [0, 0, 0], port: y+, flits: [0x00, 0x00, 0x1c1] }
  - expect: { node: [0, 0, 0], port: z+, flits: [0x00, 0x1d1] }
  - expect: { node: [1, 1, 1], received: [[0xa1]] }
  - expect: { node: [0, 0, 0], received: [[0xb1], [0xe1]] }
