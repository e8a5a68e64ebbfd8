# yaml-language-server: $schema=../../protocols/vector.schema.json
name: DOR in a hypercube of four dimensions
description: >-
  Each dimension has one way, 1 to 4, for both directions. The lowest dimension that differs goes first.
network: { chip: mway, topology: mesh, size: [2, 2, 2, 2] }
under-test: 0,1,0,1/x
timing: model
steps:
  - send: { from: [0, 1, 0, 1], to: [1, 0, 1, 0], data: [0xa1] }
  - run: 2
  - expect: { node: "0,1,0,1/x", pins: { hi_oe: 1, hi_way_out: 2, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [1, 0, 1, 0], received: [[0xa1]] }

  - send: { from: [0, 1, 0, 1], to: [1, 1, 1, 0], data: [0xa2] }
  - run: 2
  - expect: { node: "0,1,0,1/x", pins: { hi_oe: 1, hi_way_out: 3, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [1, 1, 1, 0], received: [[0xa2]] }

  - send: { from: [0, 1, 0, 1], to: [1, 1, 0, 0], data: [0xa3] }
  - run: 2
  - expect: { node: "0,1,0,1/x", pins: { hi_oe: 1, hi_way_out: 4, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [1, 1, 0, 0], received: [[0xa3]] }

  - send: { from: [0, 1, 0, 1], to: [1, 1, 0, 1], data: [0xa4] }
  - run: 2
  - expect: { node: "0,1,0,1/x", pins: { hi_oe: 1, hi_way_out: 0, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [1, 1, 0, 1], received: [[0xa4]] }

  - send: { from: [1, 1, 0, 1], to: [0, 1, 1, 1], data: [0xa1] }
  - run: 2
  - expect: { node: "0,1,0,1/x", pins: { lo_oe: 1, lo_way_out: 3, lo_class_out: 7 } }
  - run: idle
  - expect: { node: [0, 1, 1, 1], received: [[0xa1]] }
