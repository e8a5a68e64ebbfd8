# yaml-language-server: $schema=../../protocols/vector.schema.json
name: packets of one flit carry their marks
description: >-
  A head with its tail bit set frees its VCs at once. The host and the allocator both use the two VCs in turn.
network: { chip: vc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [0, 1], to: [2, 1], data: [], mark: 0x3f }
  - send: { from: [0, 1], to: [2, 1], data: [], mark: 0x15 }
  - run: idle
  - expect: { node: [1, 1], port: x+, vc: 0, flits: [0x3fc082], at: [11] }
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [0x354082], at: [12] }
  - expect: { node: [2, 1], received: [[0x3f], [0x15]] }
