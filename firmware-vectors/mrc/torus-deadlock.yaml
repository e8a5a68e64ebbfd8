# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the one-way torus can deadlock
description: >-
  With no virtual channels (1.1), four packets that each hold one link of a ring wait for each other. The
  stalls let each take its link first, whatever the delays.
network: { chip: mrc, topology: torus, size: [4, 4] }
under-test: [0, 0]
steps:
  - stall: { node: [0, 0], port: x+, cycles: 60 }
  - stall: { node: [1, 0], port: x+, cycles: 60 }
  - stall: { node: [2, 0], port: x+, cycles: 60 }
  - stall: { node: [3, 0], port: x+, cycles: 60 }
  - send: { from: [0, 0], to: [2, 0], data: [0xa1, 0xa2, 0xa3, 0xa4, 0xa5, 0xa6, 0xa7, 0xa8] }
  - send: { from: [1, 0], to: [3, 0], data: [0xb1, 0xb2, 0xb3, 0xb4, 0xb5, 0xb6, 0xb7, 0xb8] }
  - send: { from: [2, 0], to: [0, 0], data: [0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xc6, 0xc7, 0xc8] }
  - send: { from: [3, 0], to: [1, 0], data: [0xd1, 0xd2, 0xd3, 0xd4, 0xd5, 0xd6, 0xd7, 0xd8] }
  - run: deadlock
  - expect: { node: [0, 0], received: [] }
