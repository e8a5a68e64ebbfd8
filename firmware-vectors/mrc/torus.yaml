# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the one-way torus wraps round
description: >-
  Figure 7's automaton has one track, so a step back is three forwards. It takes that track whatever the sign.
network: { chip: mrc, topology: torus, size: [4, 4] }
under-test: [0, 0]
steps:
  - send: { from: [3, 0], to: [2, 0], data: [0xa1] }
  - send: { from: [1, 3], to: [0, 1], data: [0xb1] }
  - run: idle
  - inject: { node: [0, 0], flits: [0x81, 0x81, 0x1c1] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x01, 0x00, 0x1a1, 0x80, 0x81, 0x1c1] }
  - expect: { node: [0, 0], port: y+, flits: [0x00, 0x1b1] }
  - expect: { node: [2, 0], received: [[0xa1]] }
  - expect: { node: [0, 1], received: [[0xb1]] }
  - expect: { node: [1, 1], received: [[0xc1]] }
