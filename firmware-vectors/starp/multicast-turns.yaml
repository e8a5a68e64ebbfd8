# yaml-language-server: $schema=../../protocols/vector.schema.json
name: multicasts that turn from y to x
description: >-
  The second header is routed afresh at the first destination (7.4.2). These are the four y-to-x paths for
  which section 7.4.3 chooses a full crossbar.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [1, 0], to: [[1, 1], [2, 1]], data: [0xa002a001] }
  - run: idle
  - send: { from: [1, 0], to: [[1, 1], [0, 1]], data: [0xb002b001] }
  - run: idle
  - send: { from: [1, 2], to: [[1, 1], [2, 2]], data: [0xc002c001] }
  - run: idle
  - send: { from: [1, 2], to: [[1, 1], [0, 0]], data: [0xd002d001] }
  - run: idle
  - expect: { node: [1, 1], port: x+, flits: [0x20182, 0x0400, 0xa001, 0x1a002, 0x28282, 0x0400, 0xc001, 0x1c002] }
  - expect: { node: [1, 1], port: x-, flits: [0x20100, 0x0400, 0xb001, 0x1b002, 0x20000, 0x0400, 0xd001, 0x1d002] }
  - expect: { node: [1, 1], received: [[0xa002a001], [0xb002b001], [0xc002c001], [0xd002d001]] }
