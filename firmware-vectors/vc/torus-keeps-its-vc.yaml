# yaml-language-server: $schema=../../protocols/vector.schema.json
name: on a torus a packet keeps its VC until it turns
description: >-
  Two packets have wrapped round, and stay on VC 1. Two others turn into y, and take the VC of their way there.
network: { chip: vc, topology: torus, size: [5, 5] }
under-test: [0, 0]
steps:
  - send: { from: [4, 0], to: [1, 0], data: [0x1] }
  - send: { from: [0, 4], to: [0, 1], data: [0x2] }
  - send: { from: [4, 0], to: [0, 2], data: [0x3] }
  - send: { from: [1, 0], to: [0, 4], data: [0x4] }
  - run: idle
  - expect: { node: [0, 0], port: x+, vc: 1, flits: [0x200001, 0x100001] }
  - expect: { node: [0, 0], port: y+, vc: 1, flits: [0x200080, 0x100002] }
  - expect: { node: [0, 0], port: y+, vc: 0, flits: [0x200100, 0x100003] }
  - expect: { node: [0, 0], port: y-, vc: 1, flits: [0x200200, 0x100004] }
