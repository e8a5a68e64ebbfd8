# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a ring uses x alone
description: >-
  The spare relative y is 0, and is passed on and stripped as any other (3.2).
network: { chip: trc, topology: torus, size: [8] }
under-test: [0]
steps:
  - send: { from: [6], to: [2], data: [0xa1] }
  - send: { from: [7], to: [0], data: [0xb1] }
  - run: idle
  - expect: { node: [0], port: x+, vc: 0, flits: [1, 0, 0xa1, 0] }
  - expect: { node: [0], received: [[0xb1]] }
  - expect: { node: [2], received: [[0xa1]] }
