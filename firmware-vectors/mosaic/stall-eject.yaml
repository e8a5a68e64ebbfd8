# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a blocked eject backs up through both automata
description: >-
  The body's first digit waits on eject, and the acknowledge falls all the way back to the x input.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: eject, cycles: 40 }
  - send: { from: [0, 1], to: [1, 1], data: [0x2d7a, 0x1be4] }
  - run: 30
  - expect: { node: [1, 1], port: eject, flits: [] }
  - expect: { node: [1, 1], pins: { eject_data_out: 2, xm_ack_out: 0, inject_ack_out: 1 } }
  - run: idle
  - expect: { node: [1, 1], received: [[0x2d7a, 0x1be4]] }
