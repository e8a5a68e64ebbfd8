# yaml-language-server: $schema=../../protocols/vector.schema.json
name: every dimension-order turn
description: >-
  Once its x offset is spent, a packet goes the way that its second flit's sign says (1.3). Each x input turns
  into each y output.
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [1, 2], data: [0xa1, 0xa2] }
  - send: { from: [2, 1], to: [1, 0], data: [0xb1, 0xb2] }
  - run: idle
  - send: { from: [2, 1], to: [1, 2], data: [0xc1, 0xc2] }
  - send: { from: [0, 1], to: [1, 0], data: [0xd1, 0xd2] }
  - run: idle
  - expect: { node: [1, 1], port: y+, flits: [0x00, 0xa1, 0x1a2, 0x00, 0xc1, 0x1c2] }
  - expect: { node: [1, 1], port: y-, flits: [0x80, 0xb1, 0x1b2, 0x80, 0xd1, 0x1d2] }
  - expect: { node: [1, 2], received: [[0xa1, 0xa2], [0xc1, 0xc2]] }
  - expect: { node: [1, 0], received: [[0xb1, 0xb2], [0xd1, 0xd2]] }
