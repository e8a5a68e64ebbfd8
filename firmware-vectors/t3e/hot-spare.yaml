# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a hot spare takes a dead node's number
description: >-
  The packet for logical node 2,0,0 carries the physical address of the spare, and avoids the dead node by an
  initial hop y+ (9).
network:
  chip: t3e
  topology: torus
  size: [4, 3, 1]
  options: { vcTable: time-of-crossing, deadNodes: [[2, 0, 0]], rename: [[[2, 0, 0], [2, 1, 0]]] }
under-test: [1, 1, 0]
timing: model
steps:
  - send: { from: [1, 0, 0], to: [2, 0, 0], data: [2] }
  - run: idle
  - expect:
      node: [1, 1, 0]
      port: x+
      flits: ["0x220000000104300012", 0x100, 0, "0x100000000000000002"]
      at: [22, 23, 24, 25]
  - expect: { node: [2, 1, 0], received: [[2]] }
