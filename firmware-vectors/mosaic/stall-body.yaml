# yaml-language-server: $schema=../../protocols/vector.schema.json
name: each port blocks in the middle of a body
description: >-
  The first silicon showed garbage when a channel blocked (2.1). Stalls of 1, 2 and 9 cycles must lose and
  repeat nothing.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [2, 1], data: &words [0x1be4, 0x2d78, 0x936c] }
  - send: { from: [2, 1], to: [0, 1], data: *words }
  - send: { from: [1, 0], to: [1, 2], data: *words }
  - send: { from: [1, 2], to: [1, 0], data: *words }
  - run: 14
  - stall: { node: [1, 1], port: x+, cycles: 1 }
  - stall: { node: [1, 1], port: x-, cycles: 1 }
  - stall: { node: [1, 1], port: y+, cycles: 1 }
  - stall: { node: [1, 1], port: y-, cycles: 1 }
  - run: 4
  - stall: { node: [1, 1], port: x+, cycles: 2 }
  - stall: { node: [1, 1], port: x-, cycles: 2 }
  - stall: { node: [1, 1], port: y+, cycles: 2 }
  - stall: { node: [1, 1], port: y-, cycles: 2 }
  - run: 5
  - stall: { node: [1, 1], port: x+, cycles: 9 }
  - stall: { node: [1, 1], port: x-, cycles: 9 }
  - stall: { node: [1, 1], port: y+, cycles: 9 }
  - stall: { node: [1, 1], port: y-, cycles: 9 }
  - run: idle
  - expect: { node: [2, 1], received: [*words] }
  - expect: { node: [0, 1], received: [*words] }
  - expect: { node: [1, 2], received: [*words] }
  - expect: { node: [1, 0], received: [*words] }
