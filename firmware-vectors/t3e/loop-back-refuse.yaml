# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back chip discards flits that follow no head
description: >-
  It counts them, and the packet behind them is unharmed. The raw packets are of a kind that hosts drop, so nothing
  answers them.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
timing: model
steps:
  - inject: { node: [0, 0, 0], flits: [1, "0x100000000000000002", "0x260000000002300000", "0x100000000000000003"] }
  - run: idle
  - expect: { node: [0, 0, 0], port: y+, flits: ["0x260000000002300000", "0x100000000000000003"], at: [18, 19] }
  - expect: { node: [0, 0, 0], port: eject, flits: ["0x260000000002300000", "0x100000000000000003"] }
  - program: { node: [0, 0, 0], text: "READ DISCARDED" }
  - run: idle
  - expect: { node: [0, 0, 0], received: [[2]] }
