# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the VC table has a bit for each direction and coordinate
description: >-
  It has 8 entries a direction, so y = 3 and y = 11 share one (3.2, 4). The raw packets are of a kind that hosts
  drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [4, 16, 4], options: { vcTable: time-of-crossing } }
under-test: [1, 1, 1]
steps:
  - program:
      node: [1, 1, 1]
      text: |
        WRITE VC_PLUS 0x080804
        WRITE VC_MINUS 0x010101
  - inject: { node: [1, 1, 1], flits: ["0x360000000001001012", "0x360000000001001013"] }
  - inject: { node: [1, 1, 1], flits: ["0x360000000001011010", "0x360000000001011013"] }
  - inject: { node: [1, 1, 1], flits: ["0x360000000001001031", "0x3600000000010010b1", "0x360000000001001021"] }
  - inject: { node: [1, 1, 1], flits: ["0x360000000001021001", "0x3600000000010210f1"] }
  - inject: { node: [1, 1, 1], flits: ["0x360000000001003011", "0x360000000001002011"] }
  - inject: { node: [1, 1, 1], flits: ["0x360000000001040011", "0x360000000001043011"] }
  - run: idle
  - expect: { node: [1, 1, 1], port: x+, vc: 1, flits: ["0x360000000001001012"] }
  - expect: { node: [1, 1, 1], port: x+, vc: 0, flits: ["0x360000000001001013"] }
  - expect: { node: [1, 1, 1], port: x-, vc: 1, flits: ["0x360000000001011010"] }
  - expect: { node: [1, 1, 1], port: x-, vc: 0, flits: ["0x360000000001011013"] }
  - expect: { node: [1, 1, 1], port: y+, vc: 1, flits: ["0x360000000001001031", "0x3600000000010010b1"] }
  - expect: { node: [1, 1, 1], port: y+, vc: 0, flits: ["0x360000000001001021"] }
  - expect: { node: [1, 1, 1], port: y-, vc: 1, flits: ["0x360000000001021001"] }
  - expect: { node: [1, 1, 1], port: y-, vc: 0, flits: ["0x3600000000010210f1"] }
  - expect: { node: [1, 1, 1], port: z+, vc: 1, flits: ["0x360000000001003011"] }
  - expect: { node: [1, 1, 1], port: z+, vc: 0, flits: ["0x360000000001002011"] }
  - expect: { node: [1, 1, 1], port: z-, vc: 1, flits: ["0x360000000001040011"] }
  - expect: { node: [1, 1, 1], port: z-, vc: 0, flits: ["0x360000000001043011"] }
