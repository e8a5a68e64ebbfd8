# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet passes a blocked one on the other VC
description: >-
  VC 0 of x+ runs out of credits. The second packet shares both links with the first, and is delivered before
  it.
network: { chip: vc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - stall: { node: [1, 1], port: x+, vc: 0, cycles: 60 }
  - send: { from: [1, 1], to: [2, 1], data: [0x1, 0x2, 0x3, 0x4, 0x5, 0x6, 0x7, 0x8, 0x9] }
  - send: { from: [1, 1], to: [2, 1], data: [0xb] }
  - run: 50
  - expect: { node: [1, 1], port: x+, vc: 0, flits: [0x200082, 0x1, 0x2, 0x3, 0x4, 0x5, 0x6, 0x7] }
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [0x200082, 0x10000b], at: [16, 17] }
  - expect: { node: [2, 1], received: [[0xb]] }
  - run: idle
  - expect: { node: [2, 1], received: [[0xb], [0x1, 0x2, 0x3, 0x4, 0x5, 0x6, 0x7, 0x8, 0x9]] }
