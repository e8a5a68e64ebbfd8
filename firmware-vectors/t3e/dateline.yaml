# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the dateline switches VC in each direction
description: >-
  A request that crosses it leaves on VC 1, and a response on VC 3 (3.2, 3.3). The raw packets are of a kind that
  hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [5, 5, 5], options: { vcTable: time-of-crossing } }
under-test: [0, 0, 0]
steps:
  - inject: { node: [4, 0, 0], flits: ["0x360000000001000001", "0x3e0000000001000001"] }
  - inject: { node: [1, 0, 0], flits: ["0x360000000001010004", "0x3e0000000001010004"] }
  - inject: { node: [0, 4, 0], flits: ["0x360000000001000010", "0x3e0000000001000010"] }
  - inject: { node: [0, 1, 0], flits: ["0x360000000001020040", "0x3e0000000001020040"] }
  - inject: { node: [0, 0, 4], flits: ["0x360000000001001000", "0x3e0000000001001000"] }
  - inject: { node: [0, 0, 1], flits: ["0x360000000001044000", "0x3e0000000001044000"] }
  - run: idle
  - expect: { node: [0, 0, 0], port: x+, vc: 1, flits: ["0x360000000001000001"] }
  - expect: { node: [0, 0, 0], port: x+, vc: 3, flits: ["0x3e0000000001000001"] }
  - expect: { node: [0, 0, 0], port: x-, vc: 1, flits: ["0x360000000001010004"] }
  - expect: { node: [0, 0, 0], port: x-, vc: 3, flits: ["0x3e0000000001010004"] }
  - expect: { node: [0, 0, 0], port: y+, vc: 1, flits: ["0x360000000001000010"] }
  - expect: { node: [0, 0, 0], port: y+, vc: 3, flits: ["0x3e0000000001000010"] }
  - expect: { node: [0, 0, 0], port: y-, vc: 1, flits: ["0x360000000001020040"] }
  - expect: { node: [0, 0, 0], port: y-, vc: 3, flits: ["0x3e0000000001020040"] }
  - expect: { node: [0, 0, 0], port: z+, vc: 1, flits: ["0x360000000001001000"] }
  - expect: { node: [0, 0, 0], port: z+, vc: 3, flits: ["0x3e0000000001001000"] }
  - expect: { node: [0, 0, 0], port: z-, vc: 1, flits: ["0x360000000001044000"] }
  - expect: { node: [0, 0, 0], port: z-, vc: 3, flits: ["0x3e0000000001044000"] }
