# yaml-language-server: $schema=../../protocols/vector.schema.json
name: from each port to the host
description: >-
  The whole header is stripped on the way, and eject carries the data alone.
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [1, 1], data: [0xa1, 0xa2] }
  - run: idle
  - send: { from: [2, 1], to: [1, 1], data: [0xb1, 0xb2] }
  - run: idle
  - send: { from: [1, 0], to: [1, 1], data: [0xc1, 0xc2] }
  - run: idle
  - send: { from: [1, 2], to: [1, 1], data: [0xd1, 0xd2] }
  - run: idle
  - expect: { node: [1, 1], port: eject, flits: [0xa1, 0x1a2, 0xb1, 0x1b2, 0xc1, 0x1c2, 0xd1, 0x1d2] }
  - expect: { node: [1, 1], received: [[0xa1, 0xa2], [0xb1, 0xb2], [0xc1, 0xc2], [0xd1, 0xd2]] }
