# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back through every port
description: >-
  On a lone chip each output feeds its own track's input, so an offset of 1 goes out, comes back and is
  stripped.
network: { chip: mosaic, topology: mesh, size: [1, 1], loopback: true }
under-test: [0, 0]
steps:
  - send: { from: [0, 0], to: [0, 0], data: [0x1be4], offset: [1, -1] }
  - run: idle
  - send: { from: [0, 0], to: [0, 0], data: [0xe41b], offset: [-1, 1] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [4, 6, 1, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7] } # . - 1 . 0x1be4 T
  - expect: { node: [0, 0], port: y-, flits: [4, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7] } # . . 0x1be4 T
  - expect: { node: [0, 0], port: x-, flits: [4, 5, 1, 4, 3, 2, 1, 0, 0, 1, 2, 3, 7] } # . + 1 . 0xe41b T
  - expect: { node: [0, 0], port: y+, flits: [4, 4, 3, 2, 1, 0, 0, 1, 2, 3, 7] } # . . 0xe41b T
  - expect: { node: [0, 0], received: [[0x1be4], [0xe41b]] }
