# yaml-language-server: $schema=../../protocols/vector.schema.json
name: from the host to each port, and from each port to the host
description: >-
  The ports follow from equation 7.1: the two packets for corners differ in x and y, and so leave along x.
  What arrives is written at its MemAdd (7.4.1).
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [1, 1], to: [2, 2], data: [0xa002a001] }
  - send: { from: [1, 1], to: [0, 0], data: [0xb002b001] }
  - send: { from: [1, 1], to: [1, 2], data: [0xc002c001] }
  - send: { from: [1, 1], to: [1, 0], data: [0xd002d001] }
  - run: idle
  - expect: { node: [1, 1], port: x+, flits: [0x28282, 0x0400, 0xa001, 0x1a002] }
  - expect: { node: [1, 1], port: x-, flits: [0x20000, 0x0400, 0xb001, 0x1b002] }
  - expect: { node: [1, 1], port: y+, flits: [0x28201, 0x0400, 0xc001, 0x1c002] }
  - expect: { node: [1, 1], port: y-, flits: [0x20001, 0x0400, 0xd001, 0x1d002] }

  - send: { from: [2, 1], to: [1, 1], data: [0x10021001], address: 0x800 }
  - run: idle
  - send: { from: [0, 1], to: [1, 1], data: [0x20022001], address: 0x804 }
  - run: idle
  - send: { from: [1, 2], to: [1, 1], data: [0x30023001], address: 0x808 }
  - run: idle
  - send: { from: [1, 0], to: [1, 1], data: [0x40024001], address: 0x80c }
  - run: idle
  - expect: { node: [1, 1], address: 0x800, words: [0x10021001, 0x20022001, 0x30023001, 0x40024001] }
