# yaml-language-server: $schema=../../protocols/vector.schema.json
name: from x VC0 to each output
description: >-
  Packets from 3,1 pass x = 0 and so arrive on VC0. One that goes on stays there, and one that turns starts y on VC1
  again (3.5).
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - send: { from: [3, 1], to: [2, 3], data: [0xa1] }
  - send: { from: [3, 1], to: [1, 3], data: [0xb1] }
  - send: { from: [3, 1], to: [1, 1], data: [0xc1] }
  - run: idle
  - expect: { node: [0, 1], port: x+, vc: 0, flits: [1, 2, 0xa1, 0, 0, 2, 0xb1, 0, 0, 0, 0xc1, 0] }
  - expect: { node: [1, 1], port: x+, vc: 0, flits: [0, 2, 0xa1, 0] }
  - expect: { node: [1, 1], port: y+, vc: 1, flits: [1, 0xb1, 0] }
  - expect: { node: [1, 1], port: eject, flits: [0xc1, 0] }
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [] }
  - expect: { node: [1, 1], port: y+, vc: 0, flits: [] }
