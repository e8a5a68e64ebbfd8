# yaml-language-server: $schema=../../protocols/vector.schema.json
name: an adaptive packet takes its last direction first
description: >-
  Each packet wins both of the outputs that it asks for, and so flows on the adaptive one, on VC 4 (7). The raw
  packets are of a kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [3, 3, 3], options: { vcTable: time-of-crossing } }
under-test: [1, 1, 1]
steps:
  - inject:
      node: [1, 1, 1]
      flits: [
        "0x360000000001081022", "0x360000000001082012", "0x3600000000010a1002", "0x3600000000010c0012",
        "0x360000000001082021", "0x360000000001091020", "0x3600000000010c0021", "0x360000000001092010",
        "0x3600000000010a2001", "0x3600000000010b1000", "0x3600000000010d0010", "0x3600000000010e0001",
      ]
  - run: idle
  - expect: { node: [1, 1, 1], port: x+, vc: 4, flits: [] }
  - expect: { node: [1, 1, 1], port: y+, vc: 4, flits: ["0x360000000001081022"] }
  - expect: { node: [1, 1, 1], port: z+, vc: 4, flits: ["0x360000000001082012", "0x360000000001082021"] }
  - expect: { node: [1, 1, 1], port: x-, vc: 4, flits: ["0x360000000001091020", "0x360000000001092010"] }
  - expect:
      node: [1, 1, 1]
      port: y-
      vc: 4
      flits: ["0x3600000000010a1002", "0x3600000000010a2001", "0x3600000000010b1000"]
  - expect:
      node: [1, 1, 1]
      port: z-
      vc: 4
      flits: ["0x3600000000010c0012", "0x3600000000010c0021", "0x3600000000010d0010", "0x3600000000010e0001"]
  - program: { node: [1, 1, 1], text: "READ ADAPTED" }
  - run: idle
  - expect: { node: [1, 1, 1], received: [[12]] }
