# yaml-language-server: $schema=../../protocols/vector.schema.json
name: straight through in all four directions at once
description: >-
  An offset of 1 leaves as 0, with its sign, and the rest of the packet is unchanged (1.3).
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [2, 1], data: [0xa1, 0xa2] }
  - send: { from: [2, 1], to: [0, 1], data: [0xb1, 0xb2] }
  - send: { from: [1, 0], to: [1, 2], data: [0xc1, 0xc2] }
  - send: { from: [1, 2], to: [1, 0], data: [0xd1, 0xd2] }
  - run: idle
  - expect: { node: [1, 1], port: x+, flits: [0x00, 0x00, 0xa1, 0x1a2] }
  - expect: { node: [1, 1], port: x-, flits: [0x80, 0x00, 0xb1, 0x1b2] }
  - expect: { node: [1, 1], port: y+, flits: [0x00, 0xc1, 0x1c2] }
  - expect: { node: [1, 1], port: y-, flits: [0x80, 0xd1, 0x1d2] }
  - expect: { node: [2, 1], received: [[0xa1, 0xa2]] }
  - expect: { node: [0, 1], received: [[0xb1, 0xb2]] }
  - expect: { node: [1, 2], received: [[0xc1, 0xc2]] }
  - expect: { node: [1, 0], received: [[0xd1, 0xd2]] }
