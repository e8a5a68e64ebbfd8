# yaml-language-server: $schema=../../protocols/vector.schema.json
name: links of three cycles
description: >-
  Each of the two links adds two cycles to 5H + L = 18. The delay belongs to the wires, so the router is the
  default one.
network: { chip: vc, topology: mesh, size: [3, 1], options: { delay: 3 } }
under-test: [1, 0]
timing: model
steps:
  - send: { from: [0, 0], to: [2, 0], data: [0x5, 0x6] }
  - run: idle
  - expect: { node: [2, 0], received: [[0x5, 0x6]] }
  - expect: { node: [2, 0], latency: 22 }
