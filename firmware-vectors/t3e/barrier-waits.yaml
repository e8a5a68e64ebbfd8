# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a barrier waits for its last child
description: >-
  Node 2 is late. Meanwhile BSU0 of node 1 shows children x+ and the host, parent x-, and that the host has arrived
  (6).
network: { chip: t3e, topology: torus, size: [5, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [1, 0, 0]
timing: model
steps:
  - program: { node: [0, 0, 0], text: "BAR 0" }
  - program: { node: [1, 0, 0], text: "BAR 0" }
  - program: { node: [3, 0, 0], text: "BAR 0" }
  - program: { node: [4, 0, 0], text: "BAR 0" }
  - run: 30
  - program: { node: [1, 0, 0], text: "READ BSU0" }
  - run: 10
  - expect: { node: [1, 0, 0], received: [[0x400241]] }
  - expect: { node: [1, 0, 0], port: x-, flits: [] }
  - expect: { node: [1, 0, 0], address: 0x4000, words: [1] }
  - program: { node: [2, 0, 0], text: "BAR 0" }
  - run: idle
  - expect: { node: [1, 0, 0], port: x-, vc: 5, flits: ["0x300000000000000001"], at: [52] }
  - expect: { node: [1, 0, 0], address: 0x4000, words: [0] }
  - program: { node: [1, 0, 0], text: "READ BSU0" }
  - run: idle
  - expect: { node: [1, 0, 0], received: [[0x400241], [0x241]] }
