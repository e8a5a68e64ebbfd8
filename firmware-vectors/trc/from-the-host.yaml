# yaml-language-server: $schema=../../protocols/vector.schema.json
name: from the host to each output
description: >-
  A packet from the processor is handled like one on the x input (3.2), and starts on VC1 (3.5).
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - send: { from: [1, 1], to: [3, 2], data: [0xa1] }
  - send: { from: [1, 1], to: [1, 0], data: [0xb1] }
  - send: { from: [1, 1], to: [1, 1], data: [0xc1] }
  - run: idle
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [1, 1, 0xa1, 0] }
  - expect: { node: [1, 1], port: y+, vc: 1, flits: [2, 0xb1, 0] }
  - expect: { node: [1, 1], port: eject, flits: [0xc1, 0] }
  - expect: { node: [1, 1], port: x+, vc: 0, flits: [] }
  - expect: { node: [1, 1], port: y+, vc: 0, flits: [] }
