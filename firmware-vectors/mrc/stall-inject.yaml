# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the host pauses before and within a packet
description: >-
  A connection stays open while its FIFO is empty, so the packet that waits for the same port is not let in.
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: inject, cycles: 10 }
  - send: { from: [1, 1], to: [2, 1], data: &a [0xa1, 0xa2, 0xa3, 0xa4, 0xa5, 0xa6, 0xa7, 0xa8] }
  - run: 30
  - stall: { node: [1, 1], port: inject, cycles: 60 }
  - send: { from: [0, 1], to: [2, 1], data: [0xb1, 0xb2] }
  - run: idle
  - expect: { node: [2, 1], received: [*a, [0xb1, 0xb2]] }
