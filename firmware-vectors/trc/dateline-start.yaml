# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet that starts or turns at coordinate 0 stays on VC1
description: >-
  Every packet starts each dimension on VC1 (3.5).
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [0, 0]
steps:
  - send: { from: [0, 0], to: [2, 0], data: [0xa1] }
  - send: { from: [0, 0], to: [0, 2], data: [0xb1] }
  - run: idle
  - send: { from: [3, 0], to: [0, 1], data: [0xc1] }
  - run: idle
  - expect: { node: [0, 0], port: x+, vc: 1, flits: [1, 0, 0xa1, 0] }
  - expect: { node: [0, 0], port: y+, vc: 1, flits: [1, 0xb1, 0, 0, 0xc1, 0] }
  - expect: { node: [0, 0], port: x+, vc: 0, flits: [] }
  - expect: { node: [0, 0], port: y+, vc: 0, flits: [] }
