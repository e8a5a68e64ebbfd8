# yaml-language-server: $schema=../../protocols/vector.schema.json
name: reset empties a hypercube router
description: >-
  A packet that the host refuses backs up to inject, whose acknowledge falls. After reset the input is empty, and
  acknowledges again.
network: { chip: mosaic, topology: mesh, size: [2, 2, 2], options: { automaton: hypercube } }
under-test: [0, 0, 0]
steps:
  - stall: { node: [0, 0, 0], port: eject, cycles: 200 }
  - send: { from: [0, 0, 0], to: [0, 0, 0], data: [0x1111, 0x2222, 0x3333, 0x4444, 0x5555, 0x6666] }
  - run: 100
  - expect: { node: [0, 0, 0], pins: { inject_ack_out: 0 } }
  - drive: { node: [0, 0, 0], pins: { reset: 1 } }
  - run: 1
  - expect: { node: [0, 0, 0], pins: { inject_ack_out: 1 } }
