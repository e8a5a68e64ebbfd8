# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the latency of cut-through switching
description: >-
  Three flits pass three routers in L + 5H cycles.
network: { chip: vc, topology: mesh, size: [3, 1], options: { switching: cut-through } }
under-test: [1, 0]
timing: model
steps:
  - send: { from: [0, 0], to: [2, 0], data: [0x5, 0x6] }
  - run: idle
  - expect: { node: [2, 0], received: [[0x5, 0x6]] }
  - expect: { node: [2, 0], latency: 18 }
