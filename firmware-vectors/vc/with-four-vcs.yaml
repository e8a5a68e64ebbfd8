# yaml-language-server: $schema=../../protocols/vector.schema.json
name: with four VCs the host port passes a head a cycle
description: >-
  The host uses its four VCs in turn, so that no head waits behind another and the router passes one a cycle.
network: { chip: vc, topology: mesh, size: [1, 1], options: { vcs: 4 } }
under-test: [0, 0]
timing: model
steps:
  - send: { from: [0, 0], to: [0, 0], data: [], mark: 1 }
  - send: { from: [0, 0], to: [0, 0], data: [], mark: 2 }
  - send: { from: [0, 0], to: [0, 0], data: [], mark: 3 }
  - send: { from: [0, 0], to: [0, 0], data: [], mark: 4 }
  - run: idle
  - expect: { node: [0, 0], port: inject, vc: 0, flits: [0x304000], at: [1] }
  - expect: { node: [0, 0], port: inject, vc: 1, flits: [0x308000], at: [2] }
  - expect: { node: [0, 0], port: inject, vc: 2, flits: [0x30c000], at: [3] }
  - expect: { node: [0, 0], port: inject, vc: 3, flits: [0x310000], at: [4] }
  - expect: { node: [0, 0], port: eject, flits: [0x304000, 0x308000, 0x30c000, 0x310000], at: [6, 7, 8, 9] }
