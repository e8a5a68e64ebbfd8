# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back with each port held
description: >-
  A packet moves in the cycle in which its hold ends, and is on the link in the next. The raw packets are of a kind
  that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
timing: model
steps:
  - stall: { node: [0, 0, 0], port: x+, cycles: 20 }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002100000", "0x100000000000000000"] }
  - stall: { node: [0, 0, 0], port: x-, cycles: 30 }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002200000", "0x100000000000000001"] }
  - stall: { node: [0, 0, 0], port: y+, cycles: 40 }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002300000", "0x100000000000000002"] }
  - stall: { node: [0, 0, 0], port: y-, cycles: 50 }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002400000", "0x100000000000000003"] }
  - stall: { node: [0, 0, 0], port: z+, cycles: 60 }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002500000", "0x100000000000000004"] }
  - stall: { node: [0, 0, 0], port: z-, cycles: 70 }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002600000", "0x100000000000000005"] }
  - run: idle
  - expect: { node: [0, 0, 0], port: x+, flits: ["0x260000000002100000", "0x100000000000000000"], at: [26, 27] }
  - expect: { node: [0, 0, 0], port: x-, flits: ["0x260000000002200000", "0x100000000000000001"], at: [36, 37] }
  - expect: { node: [0, 0, 0], port: y+, flits: ["0x260000000002300000", "0x100000000000000002"], at: [46, 47] }
  - expect: { node: [0, 0, 0], port: y-, flits: ["0x260000000002400000", "0x100000000000000003"], at: [56, 57] }
  - expect: { node: [0, 0, 0], port: z+, flits: ["0x260000000002500000", "0x100000000000000004"], at: [66, 67] }
  - expect: { node: [0, 0, 0], port: z-, flits: ["0x260000000002600000", "0x100000000000000005"], at: [76, 77] }
