# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a barrier flit goes first, then maintenance, then data
description: >-
  All three want x+ in cycle 17, in the middle of a packet (6, 8). The raw packets are of a kind that hosts drop, so
  nothing answers them.
network: { chip: t3e, topology: torus, size: [5, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [1, 0, 0]
timing: model
steps:
  - inject: { node: [1, 0, 0], flits: ["0x260000000004000002", 1, 2, "0x100000000000000003"] }
  - run: 6
  - program: { node: [0, 0, 0], text: "WRITE FLITS0 1 2" }
  - program:
      node: [1, 0, 0]
      text: |
        WRITE BSU1 0x140
        WAIT 2
        BAR 1
  - run: idle
  - expect: { node: [1, 0, 0], port: x+, vc: 5, flits: ["0x300000000000000002"], at: [18] }
  - expect: { node: [1, 0, 0], port: x+, vc: 6, flits: ["0x300800000000000001"], at: [19] }
  - expect:
      node: [1, 0, 0]
      port: x+
      vc: 0
      flits: ["0x260000000004000002", 1, 2, "0x100000000000000003"]
      at: [16, 17, 20, 21]
