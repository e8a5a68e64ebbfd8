# yaml-language-server: $schema=../../protocols/vector.schema.json
name: packets with no data
description: >-
  The byte after the addresses may be the tail (2). It is sent, not stripped, and the next packet is routed afresh.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - send: { from: [1, 1], to: [2, 1], data: [] }
  - send: { from: [1, 1], to: [1, 2], data: [] }
  - send: { from: [1, 1], to: [1, 1], data: [] }
  - send: { from: [1, 1], to: [1, 1], data: [0xa1] }
  - run: idle
  - send: { from: [1, 0], to: [1, 1], data: [] }
  - send: { from: [1, 0], to: [1, 1], data: [0xb1] }
  - run: idle
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [0, 0, 0] }
  - expect: { node: [1, 1], port: y+, vc: 1, flits: [0, 0] }
  - expect: { node: [1, 1], port: eject, flits: [0, 0xa1, 0, 0, 0xb1, 0] }
