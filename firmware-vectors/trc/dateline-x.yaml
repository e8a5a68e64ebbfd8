# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the switch to VC0 at x = 0
description: >-
  A packet that goes on in x moves to VC0 (3.5). One that goes on in y there does not.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [0, 1]
steps:
  - send: { from: [3, 1], to: [2, 1], data: [0xa1] }
  - send: { from: [0, 0], to: [0, 2], data: [0xb1] }
  - run: idle
  - expect: { node: [3, 1], port: x+, vc: 1, flits: [2, 0, 0xa1, 0] }
  - expect: { node: [0, 1], port: x+, vc: 0, flits: [1, 0, 0xa1, 0] }
  - expect: { node: [0, 1], port: y+, vc: 1, flits: [0, 0xb1, 0] }
  - expect: { node: [0, 1], port: x+, vc: 1, flits: [] }
  - expect: { node: [0, 1], port: y+, vc: 0, flits: [] }
