# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the reserved bit is carried and ignored
description: >-
  It is kept for broadcast (3.1). It survives a decrement, and neither it nor the sign keeps a zero offset
  from being stripped.
network: { chip: mrc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - inject: { node: [0, 0], flits: [0x41, 0x40, 0x1a1, 0xc0, 0xc2, 0x1b1, 0x40, 0xc0, 0x1c1] }
  - inject: { node: [0, 0], port: x+, flits: [0xc0, 0x60, 0x1d1] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x40, 0x40, 0x1a1] }
  - expect: { node: [0, 0], port: y-, flits: [0xc1, 0x1b1] }
  - expect: { node: [0, 0], port: eject, flits: [0x1c1] }
  - expect: { node: [0, 0], port: y+, flits: [0x5f, 0x1d1] }
