# yaml-language-server: $schema=../../protocols/vector.schema.json
name: ADAPTIVE_RING keeps the high buffer from another group
description: >-
  The buffers are LHAA. Packets for the other group get 3, 2 and 0, and the fourth waits.
network: { chip: mway, topology: torus, size: [8], options: { routing: adaptive-ring } }
under-test: 1/x
timing: model
steps:
  - stall: { node: 1/x, port: x+, cycles: 40 }
  - send: { from: [1], to: [4], data: [0xa1] }
  - send: { from: [1], to: [4], data: [0xa2] }
  - send: { from: [1], to: [4], data: [0xa3] }
  - send: { from: [1], to: [4], data: [0xa4] }
  - run: 30
  - expect: { node: 1/x, pins: { lo_free_out: 0x20 } }
  - run: idle
  - expect: { node: 1/x, port: x+, vc: 1, flits: [] }
  - expect: { node: [4], port: eject, flits: [x, x, x, x, x, x, x, x] }
