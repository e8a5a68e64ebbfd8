# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the switch to VC0 at y = 0
description: >-
  A packet that goes on in y moves to VC0 (3.5). One that goes on in x there does not.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 0]
steps:
  - send: { from: [1, 3], to: [1, 2], data: [0xa1] }
  - send: { from: [0, 0], to: [2, 0], data: [0xb1] }
  - run: idle
  - expect: { node: [1, 3], port: y+, vc: 1, flits: [2, 0xa1, 0] }
  - expect: { node: [1, 0], port: y+, vc: 0, flits: [1, 0xa1, 0] }
  - expect: { node: [1, 0], port: x+, vc: 1, flits: [0, 0, 0xb1, 0] }
  - expect: { node: [1, 0], port: y+, vc: 1, flits: [] }
  - expect: { node: [1, 0], port: x+, vc: 0, flits: [] }
