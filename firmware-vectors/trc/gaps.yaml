# yaml-language-server: $schema=../../protocols/vector.schema.json
name: gaps within packets on every input
description: >-
  A receiver waits for as long as the next flit takes (3.3), and keeps its place in the packet and its output.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - send: { from: [1, 1], to: [2, 2], data: [0xa1, 0xa2, 0xa3] }
  - send: { from: [0, 1], to: [1, 2], data: [0xb1, 0xb2, 0xb3] }
  - send: { from: [1, 3], to: [1, 1], data: [0xc1, 0xc2, 0xc3] }
  - run: 4
  - stall: { node: [1, 1], port: inject, cycles: 20 }
  - stall: { node: [0, 1], port: x+, cycles: 20 }
  - stall: { node: [1, 0], port: y+, cycles: 20 }
  - run: 22
  - stall: { node: [1, 1], port: inject, cycles: 20 }
  - stall: { node: [0, 1], port: x+, cycles: 20 }
  - stall: { node: [1, 0], port: y+, cycles: 20 }
  - run: 22
  - stall: { node: [1, 1], port: inject, cycles: 20 }
  - stall: { node: [0, 1], port: x+, cycles: 20 }
  - stall: { node: [1, 0], port: y+, cycles: 20 }
  - run: 22
  - stall: { node: [1, 1], port: inject, cycles: 20 }
  - stall: { node: [0, 1], port: x+, cycles: 20 }
  - stall: { node: [1, 0], port: y+, cycles: 20 }
  - run: idle
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [0, 1, 0xa1, 0xa2, 0xa3, 0] }
  - expect: { node: [1, 1], port: y+, vc: 1, flits: [0, 0xb1, 0xb2, 0xb3, 0] }
  - expect: { node: [1, 1], port: eject, flits: [0xc1, 0xc2, 0xc3, 0] }
