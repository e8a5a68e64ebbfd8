# yaml-language-server: $schema=../../protocols/vector.schema.json
name: from input y- to each output
description: >-
  An initial hop (2.2) brings seven one-flit packets in, in cycles 16 to 22, so that every turn can follow. The
  first goes straight, in 3 cycles; turns take 6, and the way out 10 (Table 2). The raw packets are of a kind that
  hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [3, 3, 3], options: { vcTable: time-of-crossing } }
under-test: [1, 1, 1]
timing: model
steps:
  - inject:
      node: [1, 0, 1]
      flits: [
        "0x360000000001301021", "0x360000000001301012", "0x360000000001311010", "0x360000000001321001",
        "0x360000000001302011", "0x360000000001340011", "0x360000000001301011",
      ]
  - run: idle
  - expect: { node: [1, 1, 1], port: y+, flits: ["0x360000000001301021"], at: [19] }
  - expect: { node: [1, 1, 1], port: x+, flits: ["0x360000000001301012"], at: [23] }
  - expect: { node: [1, 1, 1], port: x-, flits: ["0x360000000001311010"], at: [24] }
  - expect: { node: [1, 1, 1], port: y-, flits: ["0x360000000001321001"], at: [25] }
  - expect: { node: [1, 1, 1], port: z+, flits: ["0x360000000001302011"], at: [26] }
  - expect: { node: [1, 1, 1], port: z-, flits: ["0x360000000001340011"], at: [27] }
  - expect: { node: [1, 1, 1], port: eject, flits: ["0x360000000001301011"], at: [32] }
