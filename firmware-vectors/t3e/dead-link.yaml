# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a dead link sends packets the long way round
description: >-
  Request and response both cross the dateline, and neither may adapt (2.4, 9).
network:
  chip: t3e
  topology: torus
  size: [4, 1, 1]
  options: { vcTable: time-of-crossing, deadLinks: [{ node: [1, 0, 0], port: x+ }] }
under-test: [0, 0, 0]
timing: model
steps:
  - send: { from: [1, 0, 0], to: [2, 0, 0], data: [6] }
  - run: idle
  - expect:
      node: [0, 0, 0]
      port: x-
      vc: 1
      flits: ["0x220000000104010002", 0x100, 0, "0x100000000000000006"]
      at: [19, 20, 21, 22]
  - expect: { node: [0, 0, 0], port: x+, vc: 3, flits: ["0x2a0000000202000001", "0x100000000000000100"] }
  - expect: { node: [1, 0, 0], port: x+, flits: [] }
  - expect: { node: [2, 0, 0], received: [[6]] }
