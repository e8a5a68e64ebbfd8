# yaml-language-server: $schema=../../protocols/vector.schema.json
name: from input z- to each output
description: >-
  An initial hop (2.2) brings seven one-flit packets in, in cycles 16 to 22, so that every turn can follow. The
  first goes straight, in 3 cycles; turns take 6, and the way out 10 (Table 2). The raw packets are of a kind that
  hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [3, 3, 3], options: { vcTable: time-of-crossing } }
under-test: [1, 1, 1]
timing: model
steps:
  - inject:
      node: [1, 1, 0]
      flits: [
        "0x360000000001502011", "0x360000000001501012", "0x360000000001511010", "0x360000000001501021",
        "0x360000000001521001", "0x360000000001540011", "0x360000000001501011",
      ]
  - run: idle
  - expect: { node: [1, 1, 1], port: z+, flits: ["0x360000000001502011"], at: [19] }
  - expect: { node: [1, 1, 1], port: x+, flits: ["0x360000000001501012"], at: [23] }
  - expect: { node: [1, 1, 1], port: x-, flits: ["0x360000000001511010"], at: [24] }
  - expect: { node: [1, 1, 1], port: y+, flits: ["0x360000000001501021"], at: [25] }
  - expect: { node: [1, 1, 1], port: y-, flits: ["0x360000000001521001"], at: [26] }
  - expect: { node: [1, 1, 1], port: z-, flits: ["0x360000000001540011"], at: [27] }
  - expect: { node: [1, 1, 1], port: eject, flits: ["0x360000000001501011"], at: [32] }
