# yaml-language-server: $schema=../../protocols/vector.schema.json
name: two inputs share an output flit by flit
description: >-
  Both heads ask for VC 0 in cycle 8. The one from x+ has the lower number and wins, and the other takes VC 1 in
  cycle 9. Their wavefronts, 4 and 0, then lead in turn.
network: { chip: vc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [2, 1], to: [1, 1], data: [0xa1, 0xa2] }
  - send: { from: [0, 1], to: [1, 1], data: [0xb1, 0xb2] }
  - run: idle
  - expect: { node: [1, 1], port: eject, vc: 0, flits: [0x200081, 0xa1, 0x1000a2], at: [11, 13, 15] }
  - expect: { node: [1, 1], port: eject, vc: 1, flits: [0x200081, 0xb1, 0x1000b2], at: [12, 14, 16] }
