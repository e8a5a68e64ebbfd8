# yaml-language-server: $schema=../../protocols/vector.schema.json
name: five packets on five outputs at once
description: >-
  The five input processes are independent (3.5).
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - send: { from: [3, 1], to: [2, 1], data: [0xa1, 0xa2, 0xa3] }
  - send: { from: [0, 1], to: [3, 1], data: [0xb1, 0xb2, 0xb3] }
  - send: { from: [1, 3], to: [1, 2], data: [0xc1, 0xc2, 0xc3] }
  - send: { from: [1, 0], to: [1, 3], data: [0xd1, 0xd2, 0xd3] }
  - send: { from: [1, 1], to: [1, 1], data: [0xe1, 0xe2, 0xe3] }
  - run: idle
  - expect: { node: [1, 1], port: x+, vc: 0, flits: [0, 0, 0xa1, 0xa2, 0xa3, 0] }
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [1, 0, 0xb1, 0xb2, 0xb3, 0] }
  - expect: { node: [1, 1], port: y+, vc: 0, flits: [0, 0xc1, 0xc2, 0xc3, 0] }
  - expect: { node: [1, 1], port: y+, vc: 1, flits: [1, 0xd1, 0xd2, 0xd3, 0] }
  - expect: { node: [1, 1], port: eject, flits: [0xe1, 0xe2, 0xe3, 0] }
