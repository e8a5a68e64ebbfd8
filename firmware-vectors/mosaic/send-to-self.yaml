# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet to its own node
description: >-
  Both fields are a zero offset. Each of the two automata takes 2 cycles, so symbol k of inject is on eject in
  cycle k + 4.
network: { chip: mosaic, topology: mesh, size: [1, 1] }
under-test: [0, 0]
timing: model
steps:
  - send: { from: [0, 0], to: [0, 0], data: [0x1be4] }
  - run: idle
  # + . + . 0x1be4 T
  - expect:
      node: [0, 0]
      port: inject
      flits: [5, 4, 5, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7]
      at: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
  # 0x1be4 T
  - expect: { node: [0, 0], port: eject, flits: [0, 1, 2, 3, 3, 2, 1, 0, 7], at: [8, 9, 10, 11, 12, 13, 14, 15, 16] }
  - expect: { node: [0, 0], port: x+, flits: [] }
  - expect: { node: [0, 0], port: x-, flits: [] }
  - expect: { node: [0, 0], port: y+, flits: [] }
  - expect: { node: [0, 0], port: y-, flits: [] }
  - expect: { node: [0, 0], received: [[0x1be4]] }
