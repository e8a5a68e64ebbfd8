# yaml-language-server: $schema=../../protocols/vector.schema.json
name: VC 4 into and out of each port
description: >-
  With the deterministic VC blocked, a packet that has one direction to go takes the adaptive VC there (5). The raw
  packets are of a kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [5, 5, 5], options: { vcTable: time-of-crossing } }
under-test: [2, 2, 2]
steps:
  - stall: { node: [1, 2, 2], port: x+, vc: 0, cycles: 200 }
  - stall: { node: [2, 2, 2], port: x+, vc: 0, cycles: 200 }
  - inject: { node: [1, 2, 2], flits: ["0x260000000002082023", "0x100000000000000000"] }
  - stall: { node: [3, 2, 2], port: x-, vc: 0, cycles: 200 }
  - stall: { node: [2, 2, 2], port: x-, vc: 0, cycles: 200 }
  - inject: { node: [3, 2, 2], flits: ["0x260000000002092021", "0x100000000000000001"] }
  - stall: { node: [2, 1, 2], port: y+, vc: 0, cycles: 200 }
  - stall: { node: [2, 2, 2], port: y+, vc: 0, cycles: 200 }
  - inject: { node: [2, 1, 2], flits: ["0x260000000002082032", "0x100000000000000002"] }
  - stall: { node: [2, 3, 2], port: y-, vc: 0, cycles: 200 }
  - stall: { node: [2, 2, 2], port: y-, vc: 0, cycles: 200 }
  - inject: { node: [2, 3, 2], flits: ["0x2600000000020a2012", "0x100000000000000003"] }
  - stall: { node: [2, 2, 1], port: z+, vc: 0, cycles: 200 }
  - stall: { node: [2, 2, 2], port: z+, vc: 0, cycles: 200 }
  - inject: { node: [2, 2, 1], flits: ["0x260000000002083022", "0x100000000000000004"] }
  - stall: { node: [2, 2, 3], port: z-, vc: 0, cycles: 200 }
  - stall: { node: [2, 2, 2], port: z-, vc: 0, cycles: 200 }
  - inject: { node: [2, 2, 3], flits: ["0x2600000000020c1022", "0x100000000000000005"] }
  - run: idle
  - expect: { node: [2, 2, 2], port: x+, vc: 4, flits: ["0x260000000002082023", "0x100000000000000000"] }
  - expect: { node: [2, 2, 2], port: x-, vc: 4, flits: ["0x260000000002092021", "0x100000000000000001"] }
  - expect: { node: [2, 2, 2], port: y+, vc: 4, flits: ["0x260000000002082032", "0x100000000000000002"] }
  - expect: { node: [2, 2, 2], port: y-, vc: 4, flits: ["0x2600000000020a2012", "0x100000000000000003"] }
  - expect: { node: [2, 2, 2], port: z+, vc: 4, flits: ["0x260000000002083022", "0x100000000000000004"] }
  - expect: { node: [2, 2, 2], port: z-, vc: 4, flits: ["0x2600000000020c1022", "0x100000000000000005"] }
