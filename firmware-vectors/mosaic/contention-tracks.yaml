# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a track and the host take turns at each port
description: >-
  A merge serves whole packets (1.3). While the port is blocked both of its inputs line up two, which then
  alternate.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: x+, cycles: 40 }
  - send: { from: [0, 1], to: [2, 1], data: &a [0xa1e4] }
  - send: { from: [0, 1], to: [2, 1], data: &b [0xb278] }
  - run: 15
  - send: { from: [1, 1], to: [2, 1], data: &c [0xc31b] }
  - send: { from: [1, 1], to: [2, 1], data: &d [0xd42d] }
  - run: idle
  - expect: { node: [2, 1], received: [*a, *c, *b, *d] }

  - stall: { node: [1, 1], port: x-, cycles: 40 }
  - send: { from: [2, 1], to: [0, 1], data: *a }
  - send: { from: [2, 1], to: [0, 1], data: *b }
  - run: 15
  - send: { from: [1, 1], to: [0, 1], data: *c }
  - send: { from: [1, 1], to: [0, 1], data: *d }
  - run: idle
  - expect: { node: [0, 1], received: [*a, *c, *b, *d] }

  - stall: { node: [1, 1], port: y+, cycles: 40 }
  - send: { from: [1, 0], to: [1, 2], data: *a }
  - send: { from: [1, 0], to: [1, 2], data: *b }
  - run: 15
  - send: { from: [1, 1], to: [1, 2], data: *c }
  - send: { from: [1, 1], to: [1, 2], data: *d }
  - run: idle
  - expect: { node: [1, 2], received: [*a, *c, *b, *d] }

  - stall: { node: [1, 1], port: y-, cycles: 40 }
  - send: { from: [1, 2], to: [1, 0], data: *a }
  - send: { from: [1, 2], to: [1, 0], data: *b }
  - run: 15
  - send: { from: [1, 1], to: [1, 0], data: *c }
  - send: { from: [1, 1], to: [1, 0], data: *d }
  - run: idle
  - expect: { node: [1, 0], received: [*a, *c, *b, *d] }
