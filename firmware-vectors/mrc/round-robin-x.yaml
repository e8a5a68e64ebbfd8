# yaml-language-server: $schema=../../protocols/vector.schema.json
name: three inputs take turns at the x automaton's next output
description: >-
  The order is + track, - track, previous, starting after the last that was served. The - track holds the
  merge while the others line up, so previous goes next, and its own second packet last.
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: eject, cycles: 120 }
  - send: { from: [2, 1], to: [1, 1], data: &a [0xa1, 0xa2, 0xa3, 0xa4, 0xa5] }
  - send: { from: [2, 1], to: [1, 1], data: &b [0xb1, 0xb2, 0xb3, 0xb4, 0xb5] }
  - run: 50
  - send: { from: [0, 1], to: [1, 1], data: &c [0xc1, 0xc2, 0xc3, 0xc4, 0xc5] }
  - send: { from: [1, 1], to: [1, 1], data: &d [0xd1, 0xd2, 0xd3, 0xd4, 0xd5] }
  - run: idle
  - expect: { node: [1, 1], received: [*a, *d, *c, *b] }

  # From the + track, the turn passes to the - track.
  - stall: { node: [1, 1], port: eject, cycles: 120 }
  - send: { from: [0, 1], to: [1, 1], data: *a }
  - run: 50
  - send: { from: [1, 1], to: [1, 1], data: *b }
  - send: { from: [2, 1], to: [1, 1], data: *c }
  - run: idle
  - expect: { node: [1, 1], received: [*a, *d, *c, *b, *a, *c, *b] }
