# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a node is taken out, routed round, and brought back renamed
description: >-
  New tables avoid it while it is dead (9). It then takes the number of node 3.
network: { chip: t3e, topology: torus, size: [5, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [1, 0, 0]
steps:
  - program:
      node: [1, 0, 0]
      text: |
        KILL 2,0,0
        REROUTE
  - run: 5
  - send: { from: [1, 0, 0], to: [3, 0, 0], data: [1] }
  - run: idle
  - expect: { node: [1, 0, 0], port: x-, flits: ["0x220000000104010003", 0x100, 0, "0x100000000000000001"] }
  - expect: { node: [3, 0, 0], received: [[1]] }
  - program:
      node: [1, 0, 0]
      text: |
        REVIVE 2,0,0
        REROUTE
        RENAME 2,0,0 3,0,0
  - run: 5
  - send: { from: [1, 0, 0], to: [3, 0, 0], data: [2] }
  - run: idle
  - expect: { node: [1, 0, 0], port: x+, flits: ["0x220001000104080002", 0x100, 0, "0x100000000000000002"] }
  - expect: { node: [2, 0, 0], received: [[2]] }
