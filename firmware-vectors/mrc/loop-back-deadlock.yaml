# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back twice round one port deadlocks
description: >-
  The header comes back with an offset of 1 and asks for the output that its own data holds.
network: { chip: mrc, topology: mesh, size: [1, 1], loopback: true }
under-test: [0, 0]
steps:
  - send: { from: [0, 0], to: [0, 0], data: [0xa1, 0xa2, 0xa3, 0xa4, 0xa5, 0xa6, 0xa7, 0xa8], offset: [2, 0] }
  - run: deadlock
  - expect: { node: [0, 0], received: [] }
