# yaml-language-server: $schema=../../protocols/vector.schema.json
name: without virtual channels the ring deadlocks
description: >-
  Four hosts each take their own x+ and then need the next (4.1). Only the first byte of each packet crosses a link.
network: { chip: trc, topology: torus, size: [4, 4], options: { virtualChannels: false } }
under-test: [0, 0]
steps:
  - stall: { node: [0, 0], port: x+, cycles: 40 }
  - stall: { node: [1, 0], port: x+, cycles: 40 }
  - stall: { node: [2, 0], port: x+, cycles: 40 }
  - stall: { node: [3, 0], port: x+, cycles: 40 }
  - send: { from: [0, 0], to: [2, 0], data: [0xa1, 0xa2] }
  - send: { from: [1, 0], to: [3, 0], data: [0xb1, 0xb2] }
  - send: { from: [2, 0], to: [0, 0], data: [0xc1, 0xc2] }
  - send: { from: [3, 0], to: [1, 0], data: [0xd1, 0xd2] }
  - run: deadlock
  - expect: { node: [0, 0], port: x+, vc: 1, flits: [1] }
  - expect: { node: [0, 0], port: x+, vc: 0, flits: [] }
