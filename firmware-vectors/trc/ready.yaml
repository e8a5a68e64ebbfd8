# yaml-language-server: $schema=../../protocols/vector.schema.json
name: ready shows the end of the boot
description: >-
  The pin is low while a neighbour in reset holds control lines high, and high once all have been low (3.2).
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - drive: { node: [2, 1], pins: { reset: 1 } }
  - run: 60
  - expect: { node: [1, 1], pins: { ready: 0 } }
  - drive: { node: [2, 1], pins: { reset: release } }
  - run: 60
  - expect: { node: [1, 1], pins: { ready: 1 } }
