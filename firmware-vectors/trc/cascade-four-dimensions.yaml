# yaml-language-server: $schema=../../protocols/vector.schema.json
name: two cascaded chips route four dimensions
description: >-
  The first chip strips x and y and hands the rest to the second, which routes z and w (2). A zero z or w is no tail
  in the first.
network: { chip: trc, topology: torus, size: [3, 3, 3, 3] }
under-test: [0, 0, 0, 0]
steps:
  - send: { from: [2, 0, 0, 0], to: [1, 0, 0, 1], data: [0xa1] }
  - run: idle
  - send: { from: [0, 2, 0, 0], to: [0, 0, 1, 0], data: [0xb1] }
  - run: idle
  - send: { from: [0, 0, 2, 0], to: [0, 0, 1, 2], data: [0xc1] }
  - run: idle
  - send: { from: [0, 0, 0, 2], to: [0, 0, 0, 1], data: [0xd1] }
  - run: idle
  - send: { from: [0, 0, 0, 0], to: [0, 0, 0, 2], data: [0xe1] }
  - send: { from: [0, 0, 0, 0], to: [0, 0, 0, 0], data: [0xf1] }
  - run: idle
  - expect: { node: [0, 0, 0, 0], port: x+, vc: 0, flits: [0, 0, 0, 1, 0xa1, 0] }
  - expect: { node: [0, 0, 0, 0], port: z+, vc: 1, flits: [0, 0, 0xb1, 0] }
  - expect: { node: [0, 0, 0, 0], port: z+, vc: 0, flits: [0, 2, 0xc1, 0] }
  - expect: { node: [0, 0, 0, 0], port: w+, vc: 0, flits: [0, 0xd1, 0] }
  - expect: { node: [0, 0, 0, 0], port: w+, vc: 1, flits: [1, 0xe1, 0] }
  - expect: { node: [0, 0, 0, 0], port: eject, flits: [0xf1, 0] }
