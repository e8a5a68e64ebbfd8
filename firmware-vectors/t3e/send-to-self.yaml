# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a put to its own node
description: >-
  It passes one router, in 10 cycles, and uses no link.
network: { chip: t3e, topology: torus, size: [2, 2, 2], options: { vcTable: time-of-crossing } }
under-test: [1, 1, 1]
timing: model
steps:
  - send: { from: [1, 1, 1], to: [1, 1, 1], data: [9] }
  - run: idle
  - expect:
      node: [1, 1, 1]
      port: eject
      vc: 0
      flits: ["0x220000000704081011", 0x100, 0, "0x100000000000000009"]
      at: [16, 17, 18, 19]
  - expect: { node: [1, 1, 1], received: [[9]] }
  - expect: { node: [1, 1, 1], latency: 14 }
  - expect: { node: [1, 1, 1], port: x+, flits: [] }
