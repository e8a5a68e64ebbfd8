# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a cascade is ready when both its chips are
description: >-
  The pin is low while a neighbour in reset holds control lines high, and high once all have been low (3.2).
network: { chip: trc, topology: torus, size: [2, 2, 2, 2] }
under-test: [0, 0, 0, 0]
steps:
  - drive: { node: [0, 0, 0, 1], pins: { reset: 1 } }
  - run: 60
  - expect: { node: [0, 0, 0, 0], pins: { ready: 0 } }
  - drive: { node: [0, 0, 0, 1], pins: { reset: release } }
  - run: 60
  - expect: { node: [0, 0, 0, 0], pins: { ready: 1 } }
