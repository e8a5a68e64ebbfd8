# yaml-language-server: $schema=../../protocols/vector.schema.json
name: four heads wait for two output VCs
description: >-
  Each VC of the host port is granted in the order of the inputs, and is free again in the cycle after its tail
  is granted the switch.
network: { chip: vc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [2, 1], to: [1, 1], data: [], mark: 1 }
  - send: { from: [0, 1], to: [1, 1], data: [], mark: 2 }
  - send: { from: [1, 2], to: [1, 1], data: [], mark: 3 }
  - send: { from: [1, 0], to: [1, 1], data: [], mark: 4 }
  - run: idle
  - expect: { node: [1, 1], port: eject, vc: 0, flits: [0x304081, 0x30c081], at: [11, 13] }
  - expect: { node: [1, 1], port: eject, vc: 1, flits: [0x308081, 0x310081], at: [12, 14] }
