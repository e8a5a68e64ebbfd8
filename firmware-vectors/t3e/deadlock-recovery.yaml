# yaml-language-server: $schema=../../protocols/vector.schema.json
name: maintenance clears a deadlocked ring
description: >-
  Without a dateline, four packets longer than a buffer each hold one link and wait for the next (3.2). Maintenance
  flits still get through (8, 9), and tell node 1 to discard. It loses the two packets that reach it, and the other
  two arrive.
network: { chip: t3e, topology: torus, size: [4, 1, 1], options: { vcTable: time-of-crossing, datelines: false } }
under-test: [1, 0, 0]
steps:
  - inject:
      node: [0, 0, 0]
      flits: ["0x26000000000d000002", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, "0x10000000000000000c"]
  - inject:
      node: [1, 0, 0]
      flits: ["0x26000000000d000003", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, "0x10000000000000000c"]
  - inject:
      node: [2, 0, 0]
      flits: ["0x26000000000d000000", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, "0x10000000000000000c"]
  - inject:
      node: [3, 0, 0]
      flits: ["0x26000000000d000001", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, "0x10000000000000000c"]
  - run: deadlock
  - program:
      node: [0, 0, 0]
      text: |
        READ FLITS0 1
        WRITE CONTROL 1 1
        WAIT 100
        WRITE CONTROL 0 1
        READ DISCARDED 1
  - run: idle
  - expect: { node: [0, 0, 0], received: [[12], [26]] }
  - expect:
      node: [3, 0, 0]
      port: eject
      vc: 0
      flits: ["0x26000000000d000003", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, "0x10000000000000000c"]
  - expect: { node: [1, 0, 0], port: eject, flits: [] }
  - send: { from: [0, 0, 0], to: [2, 0, 0], data: [7] }
  - run: idle
  - expect: { node: [2, 0, 0], received: [[7]] }
