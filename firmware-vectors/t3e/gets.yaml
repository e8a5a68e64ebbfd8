# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a get and a vector get
description: >-
  Both requests have 2 flits, and the responses 2 and 10 (Table 3). A round trip is two lone packets of 2 flits.
network: { chip: t3e, topology: torus, size: [4, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [2, 0, 0]
timing: model
steps:
  - write: { node: [2, 0, 0], address: 0x200, words: [1, 2, 3, 4, 5, 6, 7, 8] }
  - send: { from: [1, 0, 0], to: [2, 0, 0], data: [], kind: get, address: 0x208 }
  - run: idle
  - expect: { node: [1, 0, 0], latency: 44 }
  - send: { from: [1, 0, 0], to: [2, 0, 0], data: [], kind: vector-get, address: 0x200 }
  - run: idle
  - expect: { node: [1, 0, 0], received: [[2], [1, 2, 3, 4, 5, 6, 7, 8]] }
  - expect:
      node: [2, 0, 0]
      port: x-
      flits: [
        "0x280000000202090001", "0x100000000000000002", "0x29000100020a090001", 0x200, 1, 2, 3, 4, 5, 6, 7,
        "0x100000000000000008",
      ]
