# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a parent on each port
description: >-
  Units 1 to 6 are trees of two routers, written through the maintenance network. In each a neighbour is the root
  (6, 8).
network: { chip: t3e, topology: torus, size: [3, 3, 3], options: { vcTable: time-of-crossing } }
under-test: [1, 1, 1]
steps:
  - program:
      node: [1, 1, 1]
      text: |
        WRITE BSU1 0x140
        WRITE BSU1 0x2 1
        WRITE BSU2 0x240
        WRITE BSU2 0x1 -1
        WRITE BSU3 0x340
        WRITE BSU3 0x8 0,1
        WRITE BSU4 0x440
        WRITE BSU4 0x4 0,-1
        WRITE BSU5 0x540
        WRITE BSU5 0x20 0,0,1
        WRITE BSU6 0x640
        WRITE BSU6 0x10 0,0,-1
        BAR 1
        AWAIT 1
        BAR 2
        AWAIT 2
        BAR 3
        AWAIT 3
        BAR 4
        AWAIT 4
        BAR 5
        AWAIT 5
        BAR 6
        AWAIT 6
  - run: idle
  - expect: { node: [1, 1, 1], port: x+, vc: 5, flits: ["0x300000000000000002"] }
  - expect: { node: [1, 1, 1], port: x-, vc: 5, flits: ["0x300000000000000004"] }
  - expect: { node: [1, 1, 1], port: y+, vc: 5, flits: ["0x300000000000000008"] }
  - expect: { node: [1, 1, 1], port: y-, vc: 5, flits: ["0x300000000000000010"] }
  - expect: { node: [1, 1, 1], port: z+, vc: 5, flits: ["0x300000000000000020"] }
  - expect: { node: [1, 1, 1], port: z-, vc: 5, flits: ["0x300000000000000040"] }
  - expect:
      node: [1, 1, 1]
      port: eject
      vc: 5
      flits: [
        "0x300000000000000002", "0x300000000000000004", "0x300000000000000008", "0x300000000000000010",
        "0x300000000000000020", "0x300000000000000040",
      ]
  - expect: { node: [1, 1, 1], address: 0x4100, words: [0, 1, 1, 1, 1, 1, 1] }
