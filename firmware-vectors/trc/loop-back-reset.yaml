# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back after a reset
description: >-
  Each handshake has toggled an odd number of times, or an even one, when the reset comes. The chip boots again from
  either (3.2).
network: { chip: trc, topology: torus, size: [1, 1], loopback: true }
under-test: [0, 0]
steps:
  - send: { from: [0, 0], to: [0, 0], data: [0xa1], offset: [2, 2] }
  - run: idle
  - drive: { node: [0, 0], pins: { reset: 1 } }
  - run: 20
  - drive: { node: [0, 0], pins: { reset: release } }
  - send: { from: [0, 0], to: [0, 0], data: [0xb1, 0xb2], offset: [2, 2] }
  - run: idle
  - expect: { node: [0, 0], received: [[0xa1], [0xb1, 0xb2]] }
