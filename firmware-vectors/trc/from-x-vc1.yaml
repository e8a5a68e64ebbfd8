# yaml-language-server: $schema=../../protocols/vector.schema.json
name: from x VC1 to each output
description: >-
  The three branches of the pseudocode in 3.2, back to back.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [3, 3], data: [0xa1] }
  - send: { from: [0, 1], to: [1, 3], data: [0xb1] }
  - send: { from: [0, 1], to: [1, 1], data: [0xc1] }
  - run: idle
  - expect: { node: [0, 1], port: x+, vc: 1, flits: [2, 2, 0xa1, 0, 0, 2, 0xb1, 0, 0, 0, 0xc1, 0] }
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [1, 2, 0xa1, 0] }
  - expect: { node: [1, 1], port: y+, vc: 1, flits: [1, 0xb1, 0] }
  - expect: { node: [1, 1], port: eject, flits: [0xc1, 0] }
