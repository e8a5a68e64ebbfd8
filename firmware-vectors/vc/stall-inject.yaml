# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet with a gap keeps its output VC
description: >-
  The host pauses in mid-packet. A packet from x- then finds VC 0 of x+ held, and passes on VC 1.
network: { chip: vc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [1, 1], to: [2, 1], data: [0x1, 0x2, 0x3, 0x4, 0x5, 0x6, 0x7, 0x8, 0x9] }
  - run: 3
  - stall: { node: [1, 1], port: inject, cycles: 40 }
  - send: { from: [0, 1], to: [2, 1], data: [0xb] }
  - run: idle
  - expect: { node: [1, 1], port: x+, vc: 0, flits: [0x200082, 0x1, 0x2, 0x3, 0x4, 0x5, 0x6, 0x7, 0x8, 0x100009] }
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [0x200082, 0x10000b], at: [14, 15] }
  - expect: { node: [2, 1], received: [[0xb], [0x1, 0x2, 0x3, 0x4, 0x5, 0x6, 0x7, 0x8, 0x9]] }
