# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet for its own source
description: >-
  Rx and Ry are both 0 (equation 7.1), so the packet goes from inject to SrIn 0. It falls through in the 3
  cycles of section 7.5.2.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [1, 1], to: [1, 1], data: [0x22221111], address: 0xc00 }
  - run: idle
  - expect: { node: [1, 1], port: inject, flits: [0x20101, 0x0c00, 0x1111, 0x12222], at: [3, 4, 5, 6] }
  - expect: { node: [1, 1], port: eject, vc: 0, flits: [0x20101, 0x0c00, 0x1111, 0x12222], at: [6, 7, 8, 9] }
  - expect: { node: [1, 1], address: 0xc00, words: [0x22221111] }
