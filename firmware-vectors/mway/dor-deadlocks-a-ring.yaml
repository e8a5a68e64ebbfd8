# yaml-language-server: $schema=../../protocols/vector.schema.json
name: DOR deadlocks a ring
description: >-
  Every x+ set fills with four packets that need a buffer of the next set.
network: { chip: mway, topology: torus, size: [5], options: { routing: dor } }
under-test: 0/x
timing: model
steps:
  - send: { from: [0], to: [1], data: [1] }
  - run: idle
  - expect: { node: [1], received: [[0x1]] }
  - stall: { node: 0/x, port: x+, cycles: 40 }
  - stall: { node: 1/x, port: x+, cycles: 40 }
  - stall: { node: 2/x, port: x+, cycles: 40 }
  - stall: { node: 3/x, port: x+, cycles: 40 }
  - stall: { node: 4/x, port: x+, cycles: 40 }
  - send: { from: [0], to: [2], data: [0xa1] }
  - send: { from: [0], to: [2], data: [0xa2] }
  - send: { from: [0], to: [2], data: [0xa3] }
  - send: { from: [0], to: [2], data: [0xa4] }
  - send: { from: [1], to: [3], data: [0xb1] }
  - send: { from: [1], to: [3], data: [0xb2] }
  - send: { from: [1], to: [3], data: [0xb3] }
  - send: { from: [1], to: [3], data: [0xb4] }
  - send: { from: [2], to: [4], data: [0xc1] }
  - send: { from: [2], to: [4], data: [0xc2] }
  - send: { from: [2], to: [4], data: [0xc3] }
  - send: { from: [2], to: [4], data: [0xc4] }
  - send: { from: [3], to: [0], data: [0xd1] }
  - send: { from: [3], to: [0], data: [0xd2] }
  - send: { from: [3], to: [0], data: [0xd3] }
  - send: { from: [3], to: [0], data: [0xd4] }
  - send: { from: [4], to: [1], data: [0xe1] }
  - send: { from: [4], to: [1], data: [0xe2] }
  - send: { from: [4], to: [1], data: [0xe3] }
  - send: { from: [4], to: [1], data: [0xe4] }
  - run: deadlock
  - expect: { node: 0/x, pins: { lo_free_out: 0, hi_oe: 0 } }
