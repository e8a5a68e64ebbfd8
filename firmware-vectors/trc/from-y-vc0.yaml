# yaml-language-server: $schema=../../protocols/vector.schema.json
name: from y VC0 to each output
description: >-
  Packets from 1,3 pass y = 0, and keep VC0 for their remaining hops (3.5).
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - send: { from: [1, 3], to: [1, 2], data: [0xa1] }
  - send: { from: [1, 3], to: [1, 1], data: [0xb1] }
  - run: idle
  - expect: { node: [1, 0], port: y+, vc: 0, flits: [1, 0xa1, 0, 0, 0xb1, 0] }
  - expect: { node: [1, 1], port: y+, vc: 0, flits: [0, 0xa1, 0] }
  - expect: { node: [1, 1], port: eject, flits: [0xb1, 0] }
  - expect: { node: [1, 1], port: y+, vc: 1, flits: [] }
