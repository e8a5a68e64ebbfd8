# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a drained input queue starts again
description: >-
  A host boots with its queue kept drained, so at the limit the pointer returns to 0x400.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - write: { node: [1, 1], address: 0xff02, words: [0x7ff] }
  - send: { from: [1, 2], to: [1, 1], data: [0x1111, 0x2222, 0x3333] }
  - run: idle
  - expect: { node: [1, 1], address: 0x7ff, words: [0x1111] }
  - expect: { node: [1, 1], address: 0x400, words: [0x2222, 0x3333] }
  - expect: { node: [1, 1], address: 0xff02, words: [0x402, 0x800, 0, 6] } # The last is STATUS: TAIL and IN_FULL
