# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a put to a neighbour, and its acknowledgement
description: >-
  Table 3 gives 4 flits and 2. Each end point takes 10 cycles (Table 2), and the response starts a cycle after the
  request's tail.
network: { chip: t3e, topology: torus, size: [4, 4, 4], options: { vcTable: time-of-crossing } }
under-test: [0, 0, 0]
timing: model
steps:
  - send: { from: [0, 0, 0], to: [1, 0, 0], data: [7] }
  - run: idle
  - expect:
      node: [0, 0, 0]
      port: x+
      vc: 0
      flits: ["0x220000000004080001", 0x100, 0, "0x100000000000000007"]
      at: [16, 17, 18, 19]
  - expect:
      node: [0, 0, 0]
      port: eject
      vc: 2
      flits: ["0x2a0000000102090000", "0x100000000000000100"]
      at: [50, 51]
  - expect: { node: [1, 0, 0], received: [[7]] }
  - expect: { node: [1, 0, 0], address: 0x100, words: [7] }
  - expect: { node: [1, 0, 0], latency: 24 }
