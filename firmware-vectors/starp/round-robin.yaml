# yaml-language-server: $schema=../../protocols/vector.schema.json
name: four inputs take turns at one output
description: >-
  The arbiter of y+ is round-robin (7.4.2), in the order x+, x-, y+, y-, inject. Each payload is its packet's
  place in the order that this gives.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  # After reset the order starts at x+, whose second packet waits for all the others.
  - send: { from: [2, 1], to: [1, 2], data: [1] }
  - send: { from: [2, 1], to: [1, 2], data: [5] }
  - send: { from: [0, 1], to: [1, 2], data: [2] }
  - send: { from: [1, 0], to: [1, 2], data: [3] }
  - run: 3 # one hop, so that all four ask in the same cycle
  - send: { from: [1, 1], to: [1, 2], data: [4] }
  - run: idle

  # After a grant to x-, it starts beyond x-.
  - send: { from: [0, 1], to: [1, 2], data: [6] }
  - run: idle
  - send: { from: [2, 1], to: [1, 2], data: [9] }
  - send: { from: [0, 1], to: [1, 2], data: [10] }
  - send: { from: [1, 0], to: [1, 2], data: [7] }
  - run: 3
  - send: { from: [1, 1], to: [1, 2], data: [8] }
  - run: idle
  - expect: { node: [1, 2], received: [[1], [2], [3], [4], [5], [6], [7], [8], [9], [10]] }
