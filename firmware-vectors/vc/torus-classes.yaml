# yaml-language-server: $schema=../../protocols/vector.schema.json
name: on a torus a way that wraps round takes VC 1
description: >-
  Each packet goes the shorter way. Those that leave node 0,0 in a - direction wrap round.
network: { chip: vc, topology: torus, size: [5, 5] }
under-test: [0, 0]
steps:
  - send: { from: [0, 0], to: [2, 0], data: [0x1] }
  - send: { from: [0, 0], to: [3, 0], data: [0x2] }
  - send: { from: [0, 0], to: [0, 2], data: [0x3] }
  - send: { from: [0, 0], to: [0, 3], data: [0x4] }
  - run: idle
  - expect: { node: [0, 0], port: x+, vc: 0, flits: [0x200002, 0x100001] }
  - expect: { node: [0, 0], port: x-, vc: 1, flits: [0x200003, 0x100002] }
  - expect: { node: [0, 0], port: y+, vc: 0, flits: [0x200100, 0x100003] }
  - expect: { node: [0, 0], port: y-, vc: 1, flits: [0x200180, 0x100004] }
