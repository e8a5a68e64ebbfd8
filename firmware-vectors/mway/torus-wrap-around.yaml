# yaml-language-server: $schema=../../protocols/vector.schema.json
name: DOR_RING across the wrap-around
description: >-
  Router 4/x joins channels 4 and 0. In a ring of five, two hops + or - is always the shorter way.
network: { chip: mway, topology: torus, size: [5] }
under-test: 4/x
timing: model
steps:
  - send: { from: [4], to: [0], data: [0xa1] }
  - run: 2
  - expect: { node: "4/x", pins: { hi_oe: 1, hi_way_out: 0, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [0], received: [[0xa1]] }

  - send: { from: [4], to: [1], data: [0xa2] }
  - run: 2
  - expect: { node: "4/x", pins: { hi_oe: 1, hi_way_out: 1, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [1], received: [[0xa2]] }

  - send: { from: [0], to: [4], data: [0xa1] }
  - run: 2
  - expect: { node: "4/x", pins: { lo_oe: 1, lo_way_out: 0, lo_class_out: 7 } }
  - run: idle
  - expect: { node: [4], received: [[0xa1]] }

  - send: { from: [0], to: [3], data: [0xa2] }
  - run: 2
  - expect: { node: "4/x", pins: { lo_oe: 1, lo_way_out: 2, lo_class_out: 7 } }
  - run: idle
  - expect: { node: [3], received: [[0xa2]] }
