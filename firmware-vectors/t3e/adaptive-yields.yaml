# yaml-language-server: $schema=../../protocols/vector.schema.json
name: an adaptive head has the lowest priority
description: >-
  A response on VC 2 and an adaptive request are let go in the same cycle, and the response goes first (7). The raw
  packets are of a kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [5, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [1, 0, 0]
timing: model
steps:
  - stall: { node: [1, 0, 0], port: x+, vc: 0, cycles: 200 }
  - inject: { node: [0, 0, 0], flits: ["0x2e0000000003000002", 1, "0x100000000000000002"] }
  - inject: { node: [1, 0, 0], flits: ["0x260000000003080002", 3, "0x100000000000000004"] }
  - stall: { node: [1, 0, 0], port: x+, vc: 2, cycles: 30 }
  - stall: { node: [1, 0, 0], port: x+, vc: 4, cycles: 30 }
  - run: idle
  - expect:
      node: [1, 0, 0]
      port: x+
      vc: 2
      flits: ["0x2e0000000003000002", 1, "0x100000000000000002"]
      at: [36, 37, 38]
  - expect:
      node: [1, 0, 0]
      port: x+
      vc: 4
      flits: ["0x260000000003080002", 3, "0x100000000000000004"]
      at: [39, 40, 41]
