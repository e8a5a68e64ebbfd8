# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back with each channel blocked in turn
description: >-
  The channels are released in the order in which the packet takes them, so it waits at each (3.3).
network: { chip: trc, topology: torus, size: [1, 1], loopback: true }
under-test: [0, 0]
steps:
  - stall: { node: [0, 0], port: x+, vc: 1, cycles: 30 }
  - stall: { node: [0, 0], port: x+, vc: 0, cycles: 60 }
  - stall: { node: [0, 0], port: y+, vc: 1, cycles: 90 }
  - stall: { node: [0, 0], port: y+, vc: 0, cycles: 120 }
  - stall: { node: [0, 0], port: eject, cycles: 150 }
  - send: { from: [0, 0], to: [0, 0], data: [0xa1, 0xa2, 0xa3], offset: [2, 2] }
  - run: idle
  - expect: { node: [0, 0], port: x+, vc: 0, flits: [0, 2, 0xa1, 0xa2, 0xa3, 0] }
  - expect: { node: [0, 0], port: y+, vc: 0, flits: [0, 0xa1, 0xa2, 0xa3, 0] }
  - expect: { node: [0, 0], received: [[0xa1, 0xa2, 0xa3]] }
