# yaml-language-server: $schema=../../protocols/vector.schema.json
name: one eureka reaches every node, and a barrier clears it
description: >-
  These are the transitions of Figure 6 (b). The second time, the finder uses OP_EUR_B.
network: { chip: t3e, topology: torus, size: [5, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [1, 0, 0]
timing: model
steps:
  - program: { node: [2, 0, 0], text: "EUR 0" }
  - run: idle
  - expect: { node: [1, 0, 0], port: x-, vc: 5, flits: ["0x300000000100000000"], at: [12] }
  - expect: { node: [1, 0, 0], address: 0x4000, words: [2] }
  - expect: { node: [3, 0, 0], address: 0x4000, words: [2] }
  - program: { node: [0, 0, 0], text: "BAR 0" }
  - program: { node: [1, 0, 0], text: "BAR 0" }
  - program: { node: [2, 0, 0], text: "BAR 0" }
  - program: { node: [3, 0, 0], text: "BAR 0" }
  - program: { node: [4, 0, 0], text: "BAR 0" }
  - run: idle
  - expect: { node: [3, 0, 0], address: 0x4000, words: [0] }
  - program: { node: [2, 0, 0], text: "EUR_B 0" }
  - run: 40
  - expect: { node: [2, 0, 0], address: 0x4000, words: [1] }
  - expect: { node: [3, 0, 0], address: 0x4000, words: [2] }
  - program: { node: [0, 0, 0], text: "BAR 0" }
  - program: { node: [1, 0, 0], text: "BAR 0" }
  - program: { node: [3, 0, 0], text: "BAR 0" }
  - program: { node: [4, 0, 0], text: "BAR 0" }
  - run: idle
  - expect:
      node: [1, 0, 0]
      port: x+
      vc: 5
      flits: ["0x300000000100000000", "0x300000000000000001", "0x300000000100000000", "0x300000000000000001"]
  - expect: { node: [2, 0, 0], address: 0x4100, words: [2] }
  - expect: { node: [3, 0, 0], address: 0x4200, words: [2] }
