# yaml-language-server: $schema=../../protocols/vector.schema.json
name: three inputs take turns at the x automaton's next output
description: >-
  The order is + track, - track, previous, starting after the last that was served. The - track holds the
  merge while the others line up, so previous goes next, and its own second packet last.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: eject, cycles: 40 }
  - send: { from: [2, 1], to: [1, 1], data: &a [0xa1e4] }
  - send: { from: [2, 1], to: [1, 1], data: &b [0xb278] }
  - run: 15
  - send: { from: [0, 1], to: [1, 1], data: &c [0xc31b] }
  - send: { from: [1, 1], to: [1, 1], data: &d [0xd42d] }
  - run: idle
  - expect: { node: [1, 1], received: [*a, *d, *c, *b] }

  # From the + track, the turn passes to the - track.
  - stall: { node: [1, 1], port: eject, cycles: 40 }
  - send: { from: [0, 1], to: [1, 1], data: *a }
  - run: 15
  - send: { from: [1, 1], to: [1, 1], data: *b }
  - send: { from: [2, 1], to: [1, 1], data: *c }
  - run: idle
  - expect: { node: [1, 1], received: [*a, *d, *c, *b, *a, *c, *b] }
