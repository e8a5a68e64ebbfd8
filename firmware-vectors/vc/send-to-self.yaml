# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet to its own host
description: >-
  One router and three flits, so the tail is delivered after 5H + L = 8 cycles.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
timing: model
steps:
  - send: { from: [0, 0], to: [0, 0], data: [0x5, 0x6] }
  - run: idle
  - expect: { node: [0, 0], port: inject, vc: 0, flits: [0x200000, 0x5, 0x100006], at: [1, 2, 3] }
  - expect: { node: [0, 0], port: eject, vc: 0, flits: [0x200000, 0x5, 0x100006], at: [6, 7, 8] }
  - expect: { node: [0, 0], received: [[0x5, 0x6]] }
  - expect: { node: [0, 0], latency: 8 }
