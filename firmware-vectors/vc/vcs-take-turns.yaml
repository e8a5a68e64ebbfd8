# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the VCs of one input take turns at one output
description: >-
  From cycle 9 both VCs of the host port are ready for x+. VC 0 was served last, so VC 1 goes first.
network: { chip: vc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [1, 1], to: [2, 1], data: [0xa1], vc: 0 }
  - send: { from: [1, 1], to: [2, 1], data: [0xb1, 0xb2], vc: 0 }
  - send: { from: [1, 1], to: [2, 1], data: [0xc1], vc: 1 }
  - run: idle
  - expect: { node: [1, 1], port: x+, vc: 0, flits: [0x200082, 0x1000a1, 0x200082, 0x1000c1], at: [6, 7, 11, 13] }
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [0x200082, 0xb1, 0x1000b2], at: [10, 12, 14] }
