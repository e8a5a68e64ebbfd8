# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back with eject blocked
description: >-
  The packets back up through two looped ports to the host, and arrive whole and in order.
network: { chip: mrc, topology: mesh, size: [1, 1], loopback: true }
under-test: [0, 0]
steps:
  - stall: { node: [0, 0], port: eject, cycles: 150 }
  - send: { from: [0, 0], to: [0, 0], data: &a [0xa1, 0xa2, 0xa3, 0xa4, 0xa5, 0xa6, 0xa7, 0xa8], offset: [1, 1] }
  - send: { from: [0, 0], to: [0, 0], data: &b [0xb1, 0xb2, 0xb3, 0xb4, 0xb5, 0xb6, 0xb7, 0xb8], offset: [1, 1] }
  - run: idle
  - stall: { node: [0, 0], port: eject, cycles: 150 }
  - send: { from: [0, 0], to: [0, 0], data: *b, offset: [-1, -1] }
  - send: { from: [0, 0], to: [0, 0], data: *a, offset: [-1, -1] }
  - run: idle
  - expect: { node: [0, 0], received: [*a, *b, *b, *a] }
