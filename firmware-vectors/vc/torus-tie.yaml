# yaml-language-server: $schema=../../protocols/vector.schema.json
name: half-way round a torus, even nodes go + and odd nodes go -
description: >-
  The sizes differ, so that each dimension must use its own.
network: { chip: vc, topology: torus, size: [4, 6] }
under-test: [0, 0]
steps:
  - send: { from: [0, 0], to: [2, 0], data: [0x1] }
  - send: { from: [1, 0], to: [3, 0], data: [0x2] }
  - send: { from: [0, 0], to: [0, 3], data: [0x3] }
  - send: { from: [0, 1], to: [0, 4], data: [0x4] }
  - run: idle
  - expect: { node: [0, 0], port: x+, vc: 0, flits: [0x200002, 0x100001] }
  - expect: { node: [0, 0], port: x-, vc: 1, flits: [0x200003, 0x100002] }
  - expect: { node: [0, 0], port: y+, vc: 0, flits: [0x200180, 0x100003] }
  - expect: { node: [0, 0], port: y-, vc: 1, flits: [0x200200, 0x100004] }
