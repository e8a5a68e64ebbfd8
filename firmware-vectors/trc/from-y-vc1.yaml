# yaml-language-server: $schema=../../protocols/vector.schema.json
name: from y VC1 to each output
description: >-
  On a y input a packet starts with its relative y (3.2), after every tail too.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - send: { from: [1, 0], to: [1, 3], data: [0xa1] }
  - send: { from: [1, 0], to: [1, 1], data: [0xb1] }
  - send: { from: [1, 0], to: [1, 2], data: [0xc1] }
  - run: idle
  - expect: { node: [1, 0], port: y+, vc: 1, flits: [2, 0xa1, 0, 0, 0xb1, 0, 1, 0xc1, 0] }
  - expect: { node: [1, 1], port: y+, vc: 1, flits: [1, 0xa1, 0, 0, 0xc1, 0] }
  - expect: { node: [1, 1], port: eject, flits: [0xb1, 0] }
