# yaml-language-server: $schema=../../protocols/vector.schema.json
name: VCs 1 and 3 into and out of each port
description: >-
  The neighbours' tables start the packets on the odd VCs. Going straight they keep them, although this node's table
  is all zeros (3.2). The raw packets are of a kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [5, 5, 5], options: { vcTable: time-of-crossing } }
under-test: [2, 2, 2]
steps:
  - program: { node: [1, 2, 2], text: "WRITE VC_PLUS 0xffffff" }
  - inject: { node: [1, 2, 2], flits: ["0x360000000001002023", "0x3e0000000001002023"] }
  - program: { node: [3, 2, 2], text: "WRITE VC_MINUS 0xffffff" }
  - inject: { node: [3, 2, 2], flits: ["0x360000000001012021", "0x3e0000000001012021"] }
  - program: { node: [2, 1, 2], text: "WRITE VC_PLUS 0xffffff" }
  - inject: { node: [2, 1, 2], flits: ["0x360000000001002032", "0x3e0000000001002032"] }
  - program: { node: [2, 3, 2], text: "WRITE VC_MINUS 0xffffff" }
  - inject: { node: [2, 3, 2], flits: ["0x360000000001022012", "0x3e0000000001022012"] }
  - program: { node: [2, 2, 1], text: "WRITE VC_PLUS 0xffffff" }
  - inject: { node: [2, 2, 1], flits: ["0x360000000001003022", "0x3e0000000001003022"] }
  - program: { node: [2, 2, 3], text: "WRITE VC_MINUS 0xffffff" }
  - inject: { node: [2, 2, 3], flits: ["0x360000000001041022", "0x3e0000000001041022"] }
  - run: idle
  - expect: { node: [2, 2, 2], port: x+, vc: 1, flits: ["0x360000000001002023"] }
  - expect: { node: [2, 2, 2], port: x+, vc: 3, flits: ["0x3e0000000001002023"] }
  - expect: { node: [2, 2, 2], port: x-, vc: 1, flits: ["0x360000000001012021"] }
  - expect: { node: [2, 2, 2], port: x-, vc: 3, flits: ["0x3e0000000001012021"] }
  - expect: { node: [2, 2, 2], port: y+, vc: 1, flits: ["0x360000000001002032"] }
  - expect: { node: [2, 2, 2], port: y+, vc: 3, flits: ["0x3e0000000001002032"] }
  - expect: { node: [2, 2, 2], port: y-, vc: 1, flits: ["0x360000000001022012"] }
  - expect: { node: [2, 2, 2], port: y-, vc: 3, flits: ["0x3e0000000001022012"] }
  - expect: { node: [2, 2, 2], port: z+, vc: 1, flits: ["0x360000000001003022"] }
  - expect: { node: [2, 2, 2], port: z+, vc: 3, flits: ["0x3e0000000001003022"] }
  - expect: { node: [2, 2, 2], port: z-, vc: 1, flits: ["0x360000000001041022"] }
  - expect: { node: [2, 2, 2], port: z-, vc: 3, flits: ["0x3e0000000001041022"] }
