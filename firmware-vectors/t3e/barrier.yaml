# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a barrier goes up the tree and comes down
description: >-
  Node 0 is the root, and node 1 the parent of node 2. Each router takes 3 cycles (6), so all is over in cycle 21,
  long before a get from a neighbour would return.
network: { chip: t3e, topology: torus, size: [5, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [1, 0, 0]
timing: model
steps:
  - program: { node: [0, 0, 0], text: "BAR 0" }
  - program: { node: [1, 0, 0], text: "BAR 0" }
  - program: { node: [2, 0, 0], text: "BAR 0" }
  - program: { node: [3, 0, 0], text: "BAR 0" }
  - program: { node: [4, 0, 0], text: "BAR 0" }
  - run: idle
  - expect: { node: [1, 0, 0], port: x-, vc: 5, flits: ["0x300000000000000001"], at: [12] }
  - expect: { node: [1, 0, 0], port: x+, vc: 5, flits: ["0x300000000000000001"], at: [18] }
  - expect: { node: [1, 0, 0], port: eject, vc: 5, flits: ["0x300000000000000001"], at: [18] }
  - expect: { node: [2, 0, 0], port: eject, vc: 5, flits: ["0x300000000000000001"], at: [21] }
  - expect: { node: [2, 0, 0], address: 0x4000, words: [0] }
  - expect: { node: [2, 0, 0], address: 0x4100, words: [1] }
