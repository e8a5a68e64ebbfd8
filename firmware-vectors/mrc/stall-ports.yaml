# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a blocked header on each of the four ports
description: >-
  The packet is longer than the FIFO (3.3), so it backs up to the router before, and arrives whole after the
  stall.
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: x+, cycles: 100 }
  - send: { from: [0, 1], to: [2, 1], data: &a [0xa1, 0xa2, 0xa3, 0xa4, 0xa5, 0xa6, 0xa7, 0xa8] }
  - run: 90
  - expect: { node: [1, 1], port: x+, flits: [] }
  - run: idle
  - expect: { node: [2, 1], received: [*a] }

  - stall: { node: [1, 1], port: x-, cycles: 100 }
  - send: { from: [2, 1], to: [0, 1], data: &b [0xb1, 0xb2, 0xb3, 0xb4, 0xb5, 0xb6, 0xb7, 0xb8] }
  - run: 90
  - expect: { node: [1, 1], port: x-, flits: [] }
  - run: idle
  - expect: { node: [0, 1], received: [*b] }

  - stall: { node: [1, 1], port: y+, cycles: 100 }
  - send: { from: [1, 0], to: [1, 2], data: &c [0xc1, 0xc2, 0xc3, 0xc4, 0xc5, 0xc6, 0xc7, 0xc8] }
  - run: 90
  - expect: { node: [1, 1], port: y+, flits: [] }
  - run: idle
  - expect: { node: [1, 2], received: [*c] }

  - stall: { node: [1, 1], port: y-, cycles: 100 }
  - send: { from: [1, 2], to: [1, 0], data: &d [0xd1, 0xd2, 0xd3, 0xd4, 0xd5, 0xd6, 0xd7, 0xd8] }
  - run: 90
  - expect: { node: [1, 1], port: y-, flits: [] }
  - run: idle
  - expect: { node: [1, 0], received: [*d] }
