# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back of a maintenance write with the other signs
description: >-
  The first three deltas go -, and the last three +. The first y delta has 8 bits, so it can count 9 hops.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
timing: model
steps:
  - program:
      node: [0, 0, 0]
      text: |
        WRITE VC_MINUS 0x543210 -1,-9,-1,1,1,1
        WAIT 60
        READ VC_MINUS
  - run: idle
  - expect: { node: [0, 0, 0], port: x-, vc: 6, flits: ["0x3002111ff700543210"], at: [9] }
  - expect:
      node: [0, 0, 0]
      port: y-
      vc: 6
      flits: [
        "0x3002111ff800543210", "0x3002111ff900543210", "0x3002111ffa00543210", "0x3002111ffb00543210",
        "0x3002111ffc00543210", "0x3002111ffd00543210", "0x3002111ffe00543210", "0x3002111fff00543210",
        "0x3002111f0000543210",
      ]
      at: [12, 15, 18, 21, 24, 27, 30, 33, 36]
  - expect: { node: [0, 0, 0], port: z+, vc: 6, flits: ["0x300200000000543210"], at: [48] }
  - expect: { node: [0, 0, 0], received: [[0x543210]] }
