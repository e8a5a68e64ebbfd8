# yaml-language-server: $schema=../../protocols/vector.schema.json
name: an ordered request does not adapt, but its response does
description: >-
  The request goes x+ and then y+. The response has x- and y- to go, and takes y- first (5, 7).
network: { chip: t3e, topology: torus, size: [4, 4, 1], options: { vcTable: time-of-crossing } }
under-test: [1, 1, 0]
timing: model
steps:
  - send: { from: [1, 1, 0], to: [2, 2, 0], data: [1], ordered: true }
  - run: idle
  - expect:
      node: [1, 1, 0]
      port: x+
      vc: 0
      flits: ["0x220000000504000022", 0x100, 0, "0x100000000000000001"]
      at: [16, 17, 18, 19]
  - expect: { node: [1, 1, 0], port: y+, flits: [] }
  - expect: { node: [2, 2, 0], port: y-, vc: 4, flits: ["0x2a0000000a020b0011", "0x100000000000000100"] }
  - expect: { node: [2, 2, 0], received: [[1]] }
  - expect: { node: [2, 2, 0], latency: 30 }
