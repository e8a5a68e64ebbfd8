# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a cascade passes address bytes for later chips
description: >-
  With `further` at n, the n bytes after w are addresses, so their zeros end nothing in either chip.
network: { chip: trc, topology: torus, size: [1, 1, 1, 1], loopback: true }
under-test: [0, 0, 0, 0]
steps:
  - drive: { node: [0, 0, 0, 0], pins: { further: 1 } }
  - inject: { node: [0, 0, 0, 0], flits: [1, 1, 1, 1, 0, 1, 0] }
  - inject: { node: [0, 0, 0, 0], flits: [1, 1, 1, 1, 0, 0] }
  - run: idle
  - drive: { node: [0, 0, 0, 0], pins: { further: 2 } }
  - inject: { node: [0, 0, 0, 0], flits: [1, 1, 1, 1, 0, 0, 1, 0] }
  - inject: { node: [0, 0, 0, 0], flits: [1, 1, 1, 1, 0, 0, 0] }
  - run: idle
  - drive: { node: [0, 0, 0, 0], pins: { further: 4 } }
  - inject: { node: [0, 0, 0, 0], flits: [1, 1, 1, 1, 0, 0, 0, 0, 1, 0] }
  - inject: { node: [0, 0, 0, 0], flits: [1, 1, 1, 1, 0, 0, 0, 0, 0] }
  - run: idle
  - expect: { node: [0, 0, 0, 0], port: eject, flits: [0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0] }
