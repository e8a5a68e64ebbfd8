# yaml-language-server: $schema=../../protocols/vector.schema.json
name: boot waits for the ACK lines of x+
description: >-
  A chip processes nothing until all its incoming control lines have been reset (3.2), even a packet that does not
  need the late neighbour.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - drive: { node: [2, 1], pins: { reset: 1 } }
  - send: { from: [1, 1], to: [1, 1], data: [0xa1] }
  - run: 60
  - expect: { node: [1, 1], port: eject, flits: [] }
  - drive: { node: [2, 1], pins: { reset: release } }
  - run: idle
  - expect: { node: [1, 1], port: eject, flits: [0xa1, 0] }
