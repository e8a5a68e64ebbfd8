# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet crosses a cube
description: >-
  Three flits pass four routers in 5H + L cycles.
network: { chip: vc, topology: mesh, size: [2, 2, 2] }
under-test: [1, 1, 0]
timing: model
steps:
  - send: { from: [0, 0, 0], to: [1, 1, 1], data: [0x5, 0x6] }
  - run: idle
  - expect: { node: [1, 1, 1], received: [[0x5, 0x6]] }
  - expect: { node: [1, 1, 1], latency: 23 }
