# yaml-language-server: $schema=../../protocols/vector.schema.json
name: one packet round a corner
description: >-
  Each hop takes 1 from a relative address, which is stripped where it runs out (3.2).
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [2, 0]
steps:
  - send: { from: [0, 0], to: [2, 1], data: [0x11, 0x22] }
  - run: idle
  - expect: { node: [0, 0], port: inject, flits: [2, 1, 0x11, 0x22, 0] }
  - expect: { node: [0, 0], port: x+, vc: 1, flits: [1, 1, 0x11, 0x22, 0] }
  - expect: { node: [1, 0], port: x+, vc: 1, flits: [0, 1, 0x11, 0x22, 0] }
  - expect: { node: [2, 0], port: y+, vc: 1, flits: [0, 0x11, 0x22, 0] }
  - expect: { node: [2, 1], port: eject, flits: [0x11, 0x22, 0] }
  - expect: { node: [2, 1], received: [[0x11, 0x22]] }
