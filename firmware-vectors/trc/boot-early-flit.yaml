# yaml-language-server: $schema=../../protocols/vector.schema.json
name: flits that arrive during the boot are kept
description: >-
  The neighbour at x- is ready and sends on both VCs while this chip still waits for the one at y+ (3.2). The second
  header takes over the data lines, so the first must have been latched (3.6).
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - drive: { node: [1, 2], pins: { reset: 1 } }
  - send: { from: [0, 1], to: [3, 1], data: [0xa1] }
  - send: { from: [3, 1], to: [1, 2], data: [0xb1] }
  - run: 60
  - expect: { node: [1, 1], port: x+, flits: [] }
  - drive: { node: [1, 2], pins: { reset: release } }
  - run: idle
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [1, 0, 0xa1, 0] }
  - expect: { node: [1, 1], port: y+, vc: 1, flits: [0, 0xb1, 0] }
