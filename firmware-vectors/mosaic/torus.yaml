# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the one-way torus wraps round
description: >-
  Figure 7's automaton has one track, so a step back is three forwards. It takes that track whatever the sign.
network: { chip: mosaic, topology: torus, size: [4, 4] }
under-test: [0, 0]
steps:
  - send: { from: [3, 0], to: [2, 0], data: [0x1be4] }
  - send: { from: [1, 3], to: [0, 1], data: [0x2d78] }
  - run: idle
  - inject: { node: [0, 0], flits: [6, 1, 6, 1, 4, 3, 7] } # - 1 - 1 . 3 T
  - run: idle
  # 1 + . 0x1be4 T . - 1 . 3 T
  - expect: { node: [0, 0], port: x+, flits: [1, 5, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7, 4, 6, 1, 4, 3, 7] }
  - expect: { node: [0, 0], port: y+, flits: [4, 4, 0, 2, 3, 1, 1, 3, 2, 0, 7] } # . . 0x2d78 T
  - expect: { node: [2, 0], received: [[0x1be4]] }
  - expect: { node: [0, 1], received: [[0x2d78]] }
  - expect: { node: [1, 1], received: [[3]] }
