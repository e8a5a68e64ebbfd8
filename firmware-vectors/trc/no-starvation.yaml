# yaml-language-server: $schema=../../protocols/vector.schema.json
name: two busy inputs do not starve the others
description: >-
  Both x inputs keep asking for y VC1, so an arbiter with fixed priorities would serve them in turn and nobody else.
  The scoreboard holds the arbiter to its turns, whatever the board's timing.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [1, 2], data: [0x11, 0x12, 0x13, 0x14, 0x15, 0x16] }
  - send: { from: [3, 1], to: [1, 2], data: [0x19, 0x1a, 0x1b, 0x1c, 0x1d, 0x1e] }
  - send: { from: [0, 1], to: [1, 2], data: [0x21, 0x22, 0x23, 0x24, 0x25, 0x26] }
  - send: { from: [3, 1], to: [1, 2], data: [0x29, 0x2a, 0x2b, 0x2c, 0x2d, 0x2e] }
  - send: { from: [0, 1], to: [1, 2], data: [0x31, 0x32, 0x33, 0x34, 0x35, 0x36] }
  - send: { from: [3, 1], to: [1, 2], data: [0x39, 0x3a, 0x3b, 0x3c, 0x3d, 0x3e] }
  - send: { from: [0, 1], to: [1, 2], data: [0x41, 0x42, 0x43, 0x44, 0x45, 0x46] }
  - send: { from: [3, 1], to: [1, 2], data: [0x49, 0x4a, 0x4b, 0x4c, 0x4d, 0x4e] }
  - send: { from: [0, 1], to: [1, 2], data: [0x51, 0x52, 0x53, 0x54, 0x55, 0x56] }
  - send: { from: [3, 1], to: [1, 2], data: [0x59, 0x5a, 0x5b, 0x5c, 0x5d, 0x5e] }
  - send: { from: [0, 1], to: [1, 2], data: [0x61, 0x62, 0x63, 0x64, 0x65, 0x66] }
  - send: { from: [3, 1], to: [1, 2], data: [0x69, 0x6a, 0x6b, 0x6c, 0x6d, 0x6e] }
  - send: { from: [0, 1], to: [1, 2], data: [0x71, 0x72, 0x73, 0x74, 0x75, 0x76] }
  - send: { from: [3, 1], to: [1, 2], data: [0x79, 0x7a, 0x7b, 0x7c, 0x7d, 0x7e] }
  - run: 20
  - send: { from: [1, 0], to: [1, 3], data: [0xd1] }
  - send: { from: [1, 1], to: [1, 0], data: [0xa1] }
  - run: idle
  - expect: { node: [1, 3], received: [[0xd1]] }
  - expect: { node: [1, 0], received: [[0xa1]] }
