# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back of a response past a blocked request
description: >-
  The request is held after two flits, and gives up the input and the output but not its VC (3.3, 7). The raw
  packets are of a kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
timing: model
steps:
  - inject:
      node: [0, 0, 0]
      flits: ["0x260000000004100000", 1, 2, "0x100000000000000003", "0x2e0000000003100000", 4, "0x100000000000000005"]
  - run: 12
  - stall: { node: [0, 0, 0], port: x+, vc: 0, cycles: 20 }
  - run: idle
  - expect:
      node: [0, 0, 0]
      port: x+
      vc: 0
      flits: ["0x260000000004100000", 1, 2, "0x100000000000000003"]
      at: [16, 17, 38, 39]
  - expect:
      node: [0, 0, 0]
      port: x+
      vc: 2
      flits: ["0x2e0000000003100000", 4, "0x100000000000000005"]
      at: [20, 21, 22]
