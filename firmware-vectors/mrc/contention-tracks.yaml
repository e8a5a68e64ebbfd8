# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a track and the host take turns at each port
description: >-
  A merge serves whole packets (1.3). While the port is blocked both of its inputs line up two, which then
  alternate.
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: x+, cycles: 120 }
  - send: { from: [0, 1], to: [2, 1], data: &a [0xa1, 0xa2, 0xa3, 0xa4, 0xa5] }
  - send: { from: [0, 1], to: [2, 1], data: &b [0xb1, 0xb2, 0xb3, 0xb4, 0xb5] }
  - run: 50
  - send: { from: [1, 1], to: [2, 1], data: &c [0xc1, 0xc2, 0xc3, 0xc4, 0xc5] }
  - send: { from: [1, 1], to: [2, 1], data: &d [0xd1, 0xd2, 0xd3, 0xd4, 0xd5] }
  - run: idle
  - expect: { node: [2, 1], received: [*a, *c, *b, *d] }

  - stall: { node: [1, 1], port: x-, cycles: 120 }
  - send: { from: [2, 1], to: [0, 1], data: *a }
  - send: { from: [2, 1], to: [0, 1], data: *b }
  - run: 50
  - send: { from: [1, 1], to: [0, 1], data: *c }
  - send: { from: [1, 1], to: [0, 1], data: *d }
  - run: idle
  - expect: { node: [0, 1], received: [*a, *c, *b, *d] }

  - stall: { node: [1, 1], port: y+, cycles: 120 }
  - send: { from: [1, 0], to: [1, 2], data: *a }
  - send: { from: [1, 0], to: [1, 2], data: *b }
  - run: 50
  - send: { from: [1, 1], to: [1, 2], data: *c }
  - send: { from: [1, 1], to: [1, 2], data: *d }
  - run: idle
  - expect: { node: [1, 2], received: [*a, *c, *b, *d] }

  - stall: { node: [1, 1], port: y-, cycles: 120 }
  - send: { from: [1, 2], to: [1, 0], data: *a }
  - send: { from: [1, 2], to: [1, 0], data: *b }
  - run: 50
  - send: { from: [1, 1], to: [1, 0], data: *c }
  - send: { from: [1, 1], to: [1, 0], data: *d }
  - run: idle
  - expect: { node: [1, 0], received: [*a, *c, *b, *d] }
