# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the one-way torus can deadlock
description: >-
  With no virtual channels (1.1), four packets that each hold one link of a ring wait for each other.
network: { chip: mosaic, topology: torus, size: [4, 4] }
under-test: [0, 0]
steps:
  - send: { from: [0, 0], to: [2, 0], data: [0x1be4] }
  - send: { from: [1, 0], to: [3, 0], data: [0xe41b] }
  - send: { from: [2, 0], to: [0, 0], data: [0x4eb1] }
  - send: { from: [3, 0], to: [1, 0], data: [0xb14e] }
  - run: deadlock
  - expect: { node: [0, 0], port: x+, flits: [1, 5, 4] } # 1 + .
