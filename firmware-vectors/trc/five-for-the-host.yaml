# yaml-language-server: $schema=../../protocols/vector.schema.json
name: all five inputs want the host
description: >-
  The packet on x VC1 holds the output until its tail (3.4). The round-robin then goes on from there: y VC0, y VC1,
  the host, x VC0.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: eject, cycles: 120 }
  - send: { from: [0, 1], to: [1, 1], data: [0xa1, 0xa2] }
  - run: 50
  - send: { from: [3, 1], to: [1, 1], data: [0xe1, 0xe2] }
  - send: { from: [1, 1], to: [1, 1], data: [0xd1, 0xd2] }
  - send: { from: [1, 0], to: [1, 1], data: [0xc1, 0xc2] }
  - send: { from: [1, 3], to: [1, 1], data: [0xb1, 0xb2] }
  - run: idle
  - expect: { node: [1, 1], received: [[0xa1, 0xa2], [0xb1, 0xb2], [0xc1, 0xc2], [0xd1, 0xd2], [0xe1, 0xe2]] }
