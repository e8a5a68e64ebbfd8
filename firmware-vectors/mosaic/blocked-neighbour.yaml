# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a blocked track holds up no other
description: >-
  The paths through an automaton are independent but for their merges (1.3). With x+ blocked, the other three
  ports and the host deliver.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: x+, cycles: 60 }
  - send: { from: [0, 1], to: [2, 1], data: [0x1be4] }
  - send: { from: [2, 1], to: [0, 1], data: [0xe41b] }
  - send: { from: [1, 0], to: [1, 2], data: [0x4eb1] }
  - send: { from: [1, 2], to: [1, 0], data: [0xb14e] }
  - send: { from: [1, 1], to: [1, 1], data: [0x2d78] }
  - run: 40
  - expect: { node: [2, 1], received: [] }
  - expect: { node: [0, 1], received: [[0xe41b]] }
  - expect: { node: [1, 2], received: [[0x4eb1]] }
  - expect: { node: [1, 0], received: [[0xb14e]] }
  - expect: { node: [1, 1], received: [[0x2d78]] }
  - run: idle
  - expect: { node: [2, 1], received: [[0x1be4]] }
