# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a zero address byte is no tail
description: >-
  Both addresses are there even when zero (3.2). A router that ended the packet at the zero y would route the data
  1, 1 as a header, or give its output to the packet that waits.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: x+, vc: 1, cycles: 100 }
  - send: { from: [0, 1], to: [2, 1], data: [1, 1] }
  - run: 50
  - send: { from: [1, 1], to: [2, 1], data: [2, 2] }
  - run: idle
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [0, 0, 1, 1, 0, 0, 0, 2, 2, 0] }
  - expect: { node: [2, 1], received: [[1, 1], [2, 2]] }
