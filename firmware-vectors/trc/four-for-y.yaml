# yaml-language-server: $schema=../../protocols/vector.schema.json
name: four packets for y VC1
description: >-
  The example of 3.5: the host's packet holds the channel while three wait. They follow whole, in the arbiter's
  order: x VC0, x VC1, y VC1.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: y+, vc: 1, cycles: 120 }
  - send: { from: [1, 1], to: [1, 2], data: [0xa1, 0xa2] }
  - run: 50
  - send: { from: [1, 0], to: [1, 2], data: [0xd1, 0xd2] }
  - send: { from: [0, 1], to: [1, 2], data: [0xc1, 0xc2] }
  - send: { from: [3, 1], to: [1, 2], data: [0xb1, 0xb2] }
  - run: idle
  - expect:
      node: [1, 1]
      port: y+
      vc: 1
      flits: [
        0, 0xa1, 0xa2, 0, 0, 0xb1, 0xb2, 0, 0, 0xc1, 0xc2, 0, 0, 0xd1, 0xd2, 0,
      ]
