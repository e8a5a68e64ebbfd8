# yaml-language-server: $schema=../../protocols/vector.schema.json
name: both VCs of y+ take turns on the data lines
description: >-
  Two packets cross one link at once, and only one may write its lines at a time (3.6). One comes from the host, and
  both are held up and let go together, so that they ask in the same cycle.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: y+, cycles: 60 }
  - send: { from: [1, 3], to: [1, 2], data: [0xa1, 0xa2, 0xa3, 0xa4, 0xa5, 0xa6, 0xa7, 0xa8] }
  - send: { from: [1, 1], to: [1, 3], data: [0x51, 0x52, 0x53, 0x54, 0x55, 0x56, 0x57, 0x58] }
  - run: idle
  - expect: { node: [1, 1], port: y+, vc: 0, flits: [0, 0xa1, 0xa2, 0xa3, 0xa4, 0xa5, 0xa6, 0xa7, 0xa8, 0] }
  - expect: { node: [1, 1], port: y+, vc: 1, flits: [1, 0x51, 0x52, 0x53, 0x54, 0x55, 0x56, 0x57, 0x58, 0] }
