# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the root has a child on each port
description: >-
  A eureka from its own host goes to all seven children at once (6), even where the other VCs are held.
network: { chip: t3e, topology: torus, size: [3, 3, 3], options: { vcTable: time-of-crossing } }
under-test: [0, 0, 0]
timing: model
steps:
  - stall: { node: [0, 0, 0], port: x+, vc: 0, cycles: 30 }
  - program: { node: [0, 0, 0], text: "EUR 0" }
  - run: idle
  - expect: { node: [0, 0, 0], port: x+, vc: 5, flits: ["0x300000000100000000"], at: [9] }
  - expect: { node: [0, 0, 0], port: x-, vc: 5, flits: ["0x300000000100000000"], at: [9] }
  - expect: { node: [0, 0, 0], port: y+, vc: 5, flits: ["0x300000000100000000"], at: [9] }
  - expect: { node: [0, 0, 0], port: y-, vc: 5, flits: ["0x300000000100000000"], at: [9] }
  - expect: { node: [0, 0, 0], port: z+, vc: 5, flits: ["0x300000000100000000"], at: [9] }
  - expect: { node: [0, 0, 0], port: z-, vc: 5, flits: ["0x300000000100000000"], at: [9] }
  - expect: { node: [0, 0, 0], port: eject, vc: 5, flits: ["0x300000000100000000"], at: [9] }
  - expect: { node: [2, 2, 2], address: 0x4200, words: [1] }
