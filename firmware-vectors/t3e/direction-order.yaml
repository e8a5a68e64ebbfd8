# yaml-language-server: $schema=../../protocols/vector.schema.json
name: of two directions, the earlier goes first
description: >-
  The order is x+ y+ z+ x- y- z- (2.1). A packet leaves for each of the twelve nodes that are two directions away.
  The raw packets are of a kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [3, 3, 3], options: { vcTable: time-of-crossing } }
under-test: [1, 1, 1]
steps:
  - inject:
      node: [1, 1, 1]
      flits: [
        "0x360000000001001022", "0x360000000001002012", "0x360000000001021002", "0x360000000001040012",
        "0x360000000001002021", "0x360000000001011020", "0x360000000001040021", "0x360000000001012010",
        "0x360000000001022001", "0x360000000001031000", "0x360000000001050010", "0x360000000001060001",
      ]
  - run: idle
  - expect:
      node: [1, 1, 1]
      port: x+
      flits: ["0x360000000001001022", "0x360000000001002012", "0x360000000001021002", "0x360000000001040012"]
  - expect:
      node: [1, 1, 1]
      port: y+
      flits: ["0x360000000001002021", "0x360000000001011020", "0x360000000001040021"]
  - expect: { node: [1, 1, 1], port: z+, flits: ["0x360000000001012010", "0x360000000001022001"] }
  - expect: { node: [1, 1, 1], port: x-, flits: ["0x360000000001031000", "0x360000000001050010"] }
  - expect: { node: [1, 1, 1], port: y-, flits: ["0x360000000001060001"] }
  - expect: { node: [1, 1, 1], port: z-, flits: [] }
