# yaml-language-server: $schema=../../protocols/vector.schema.json
name: DOR_RING drains the traffic that deadlocks DOR
description: >-
  Packets that have yet to reach their group leave the high buffers free.
network: { chip: mway, topology: torus, size: [5] }
under-test: 0/x
steps:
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
  - run: idle
  - expect: { node: [0], port: eject, flits: [x, x, x, x, x, x, x, x] }
  - expect: { node: [1], port: eject, flits: [x, x, x, x, x, x, x, x] }
  - expect: { node: [2], port: eject, flits: [x, x, x, x, x, x, x, x] }
  - expect: { node: [3], port: eject, flits: [x, x, x, x, x, x, x, x] }
  - expect: { node: [4], port: eject, flits: [x, x, x, x, x, x, x, x] }
