# yaml-language-server: $schema=../../protocols/vector.schema.json
name: every dimension-order turn
description: >-
  By equation 7.1 a packet turns into y, the way that Dy says, once its x matches the node's. Each x input
  turns into each y output.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [1, 2], data: [0xa002a001] }
  - send: { from: [2, 1], to: [1, 0], data: [0xb002b001] }
  - run: idle
  - send: { from: [2, 1], to: [1, 2], data: [0xc002c001] }
  - send: { from: [0, 1], to: [1, 0], data: [0xd002d001] }
  - run: idle
  - expect: { node: [1, 1], port: y+, flits: [0x28281, 0x0400, 0xa001, 0x1a002, 0x28201, 0x0400, 0xc001, 0x1c002] }
  - expect: { node: [1, 1], port: y-, flits: [0x20001, 0x0400, 0xb001, 0x1b002, 0x20081, 0x0400, 0xd001, 0x1d002] }
  - expect: { node: [1, 2], received: [[0xa002a001], [0xc002c001]] }
  - expect: { node: [1, 0], received: [[0xb002b001], [0xd002d001]] }
