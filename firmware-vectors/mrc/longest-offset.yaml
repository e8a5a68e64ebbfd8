# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the longest offset
description: >-
  Six bits reach 64 nodes (3.1). The node under test turns offset 32 into 31 one way, and 31 into 30 the
  other.
network: { chip: mrc, topology: mesh, size: [64, 2] }
under-test: [31, 0]
steps:
  - send: { from: [0, 0], to: [63, 1], data: [0xa1] }
  - send: { from: [63, 0], to: [0, 0], data: [0xb1] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x3e, 0x01, 0x1a1] }
  - expect: { node: [31, 0], port: x+, flits: [0x1f, 0x01, 0x1a1] }
  - expect: { node: [31, 0], port: x-, flits: [0x9e, 0x00, 0x1b1] }
  - expect: { node: [63, 1], received: [[0xa1]] }
  - expect: { node: [0, 0], received: [[0xb1]] }
