# yaml-language-server: $schema=../../protocols/vector.schema.json
name: multicasts to the source, and to one node twice
description: >-
  A header with no distance to go asks for a SrIn at once (equation 7.1). A second one for the same node takes
  the other SrIn, so the data lands in two banks.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  # The same node twice
  - send: { from: [0, 1], to: [[1, 1], [1, 1]], address: [0x400, 0x800], data: [0xa002a001] }
  - run: idle
  - expect: { node: [1, 1], port: eject, vc: 0, flits: [0x20181, 0x0400, 0x20101, 0x0800, 0xa001, 0x1a002] }
  - expect: { node: [1, 1], port: eject, vc: 1, flits: [0x20101, 0x0800, 0xa001, 0x1a002] }
  - expect: { node: [1, 1], address: 0x400, words: [0xa002a001] }
  - expect: { node: [1, 1], address: 0x800, words: [0xa002a001] }

  # The source first
  - send: { from: [1, 1], to: [[1, 1], [1, 0]], address: [0xc00, 0x200], data: [0xb002b001] }
  - run: idle
  - expect: { node: [1, 1], port: y-, flits: [0x20001, 0x0200, 0xb001, 0x1b002] }
  - expect: { node: [1, 1], address: 0xc00, words: [0xb002b001] }
  - expect: { node: [1, 0], address: 0x200, words: [0xb002b001] }
