# yaml-language-server: $schema=../../protocols/vector.schema.json
name: buffers of two flits leave gaps in a packet
description: >-
  The first two flits are granted the switch in cycles 4 and 5. Their credits return in 6 and 7, and pay for
  flits in 7 and 8.
network: { chip: vc, topology: mesh, size: [1, 1], options: { buffer: 2 } }
under-test: [0, 0]
timing: model
steps:
  - send: { from: [0, 0], to: [0, 0], data: [0x1, 0x2, 0x3] }
  - run: idle
  - expect: { node: [0, 0], port: inject, flits: [0x200000, 0x1, 0x2, 0x100003], at: [1, 2, 7, 8] }
  - expect: { node: [0, 0], port: eject, flits: [0x200000, 0x1, 0x2, 0x100003], at: [6, 7, 10, 11] }
