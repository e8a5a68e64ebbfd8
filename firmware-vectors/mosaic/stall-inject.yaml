# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the host pauses before and within a packet
description: >-
  There is no valid wire, so the router sees idle tails and then fillers. It must hold the connection through
  the fillers.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: inject, cycles: 10 }
  - send: { from: [1, 1], to: [2, 1], data: [0x1be4, 0x2d78] }
  - run: 9
  - expect: { node: [1, 1], port: x+, flits: [] }
  - run: 9
  - stall: { node: [1, 1], port: inject, cycles: 12 }
  - run: idle
  # . + . 0x1be4 0x2d78 T
  - expect: { node: [1, 1], port: x+, flits: [4, 5, 4, 0, 1, 2, 3, 3, 2, 1, 0, 0, 2, 3, 1, 1, 3, 2, 0, 7] }
  - expect: { node: [2, 1], received: [[0x1be4, 0x2d78]] }
