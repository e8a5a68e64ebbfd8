# yaml-language-server: $schema=../../protocols/vector.schema.json
name: nothing adapts under deterministic routing
description: >-
  The table clears the adaptive bit of request and response (5), so a blocked packet waits although y+ is free.
network: { chip: t3e, topology: torus, size: [4, 4, 1], options: { vcTable: time-of-crossing, routing: deterministic } }
under-test: [1, 1, 0]
timing: model
steps:
  - stall: { node: [1, 1, 0], port: x+, cycles: 30 }
  - send: { from: [1, 1, 0], to: [2, 2, 0], data: [1] }
  - run: idle
  - expect:
      node: [1, 1, 0]
      port: x+
      vc: 0
      flits: ["0x220000000504000022", 0x100, 0, "0x100000000000000001"]
      at: [36, 37, 38, 39]
  - expect: { node: [1, 1, 0], port: y+, flits: [] }
  - expect: { node: [2, 2, 0], port: x-, vc: 2, flits: ["0x2a0000000a02030011", "0x100000000000000100"] }
  - expect: { node: [2, 2, 0], received: [[1]] }
