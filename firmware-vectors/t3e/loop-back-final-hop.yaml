# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back by a final hop
description: >-
  The packet is at its address already, so it leaves by z-, and is ejected when it comes in at z+ (2.2).
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
timing: model
steps:
  - send: { from: [0, 0, 0], to: [0, 0, 0], data: [3], final: true }
  - run: idle
  - expect:
      node: [0, 0, 0]
      port: z-
      flits: ["0x220000000004800000", 0x100, 0, "0x100000000000000003"]
      at: [16, 17, 18, 19]
  - expect: { node: [0, 0, 0], received: [[3]] }
  - expect: { node: [0, 0, 0], latency: 24 }
