# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back of seven packets for one output VC
description: >-
  Input y+ asks first and wins. The others follow round-robin, whatever their order of arrival (7). Each tail holds
  the number of its input. The raw packets are of a kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
timing: model
steps:
  - stall: { node: [0, 0, 0], port: eject, cycles: 60 }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002400000", "0x100000000000000002"] }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002100000", "0x100000000000000001"] }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002200000", "0x100000000000000000"] }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002600000", "0x100000000000000004"] }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002500000", "0x100000000000000005"] }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002300000", "0x100000000000000003"] }
  - run: 20
  - inject: { node: [0, 0, 0], flits: ["0x260000000002000000", "0x100000000000000006"] }
  - run: idle
  - expect:
      node: [0, 0, 0]
      port: eject
      flits: [
        "0x260000000002400000", "0x100000000000000002", "0x260000000002300000", "0x100000000000000003",
        "0x260000000002600000", "0x100000000000000004", "0x260000000002500000", "0x100000000000000005",
        "0x260000000002000000", "0x100000000000000006", "0x260000000002200000", "0x100000000000000000",
        "0x260000000002100000", "0x100000000000000001",
      ]
      at: [66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79]
