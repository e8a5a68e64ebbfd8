# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back of two VCs that take turns by whole packets
description: >-
  An input and an output are round-robin over VCs, and a packet keeps them until it completes (7). The raw packets
  are of a kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
timing: model
steps:
  - stall: { node: [0, 0, 0], port: x+, cycles: 30 }
  - inject:
      node: [0, 0, 0]
      flits: ["0x260000000003100000", 1, "0x100000000000000002", "0x260000000003100000", 1, "0x100000000000000002"]
  - inject:
      node: [0, 0, 0]
      flits: ["0x2e0000000003100000", 3, "0x100000000000000004", "0x2e0000000003100000", 3, "0x100000000000000004"]
  - run: idle
  - expect:
      node: [0, 0, 0]
      port: x+
      vc: 0
      flits: ["0x260000000003100000", 1, "0x100000000000000002", "0x260000000003100000", 1, "0x100000000000000002"]
      at: [36, 37, 38, 42, 43, 44]
  - expect:
      node: [0, 0, 0]
      port: x+
      vc: 2
      flits: ["0x2e0000000003100000", 3, "0x100000000000000004", "0x2e0000000003100000", 3, "0x100000000000000004"]
      at: [39, 40, 41, 45, 46, 47]
