# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a blocked y VC1 does not block VC0
description: >-
  The packets share the data lines in and out, so the byte that waits on VC1 must have been latched (3.6). It is not
  zero, so the other tail cannot stand in for it. The run of 200 cycles is several times what the other packet
  needs.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: y+, vc: 1, cycles: 260 }
  - send: { from: [1, 0], to: [1, 2], data: [0xa1, 0xa2, 0xa3] }
  - run: 40
  - send: { from: [1, 3], to: [1, 2], data: [0xb1, 0xb2, 0xb3] }
  - run: 200
  - expect: { node: [1, 2], received: [[0xb1, 0xb2, 0xb3]] }
  - run: idle
  - expect: { node: [1, 1], port: y+, vc: 1, flits: [0, 0xa1, 0xa2, 0xa3, 0] }
  - expect: { node: [1, 1], port: y+, vc: 0, flits: [0, 0xb1, 0xb2, 0xb3, 0] }
