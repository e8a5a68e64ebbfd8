# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a flit at another input rules out the short circuit
description: >-
  While a flit waits in another input, a straight packet takes the crossbar and 6 cycles (7). The raw packets are of
  a kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [5, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [2, 0, 0]
timing: model
steps:
  - stall: { node: [2, 0, 0], port: eject, cycles: 40 }
  - inject: { node: [2, 0, 0], flits: ["0x360000000001000002"] }
  - inject: { node: [1, 0, 0], flits: ["0x260000000003000003", 1, "0x100000000000000002"] }
  - run: idle
  - expect: { node: [2, 0, 0], port: x+, flits: ["0x260000000003000003", 1, "0x100000000000000002"], at: [22, 23, 24] }
  - program: { node: [2, 0, 0], text: "READ SHORTED" }
  - run: idle
  - expect: { node: [2, 0, 0], received: [[0]] }
