# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a blocked eject backs up through both automata
description: >-
  The FIFOs are the network's storage (3.2). Two packets wait in them, and keep their order.
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: eject, cycles: 150 }
  - send: { from: [0, 1], to: [1, 1], data: [0xa1] }
  - send: { from: [0, 1], to: [1, 1], data: &b [0xb1, 0xb2, 0xb3, 0xb4, 0xb5, 0xb6, 0xb7, 0xb8] }
  - run: 140
  - expect: { node: [1, 1], port: eject, flits: [] }
  - run: idle
  - expect: { node: [1, 1], received: [[0xa1], *b] }
