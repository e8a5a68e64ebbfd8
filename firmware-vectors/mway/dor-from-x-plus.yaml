# yaml-language-server: $schema=../../protocols/vector.schema.json
name: DOR from x+ to each way
description: >-
  The ways are 0 for the processor, then x+, x-, y+ and y-. x goes before y.
network: { chip: mway, topology: mesh, size: [3, 3] }
under-test: 0,1/x
timing: model
steps:
  - send: { from: [0, 1], to: [1, 1], data: [0xa1] }
  - run: 2
  - expect: { node: "0,1/x", pins: { hi_oe: 1, hi_way_out: 0, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [1, 1], received: [[0xa1]] }

  - send: { from: [0, 1], to: [2, 1], data: [0xa2] }
  - run: 2
  - expect: { node: "0,1/x", pins: { hi_oe: 1, hi_way_out: 1, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [2, 1], received: [[0xa2]] }

  - send: { from: [0, 1], to: [1, 2], data: [0xa3] }
  - run: 2
  - expect: { node: "0,1/x", pins: { hi_oe: 1, hi_way_out: 3, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [1, 2], received: [[0xa3]] }

  - send: { from: [0, 1], to: [1, 0], data: [0xa4] }
  - run: 2
  - expect: { node: "0,1/x", pins: { hi_oe: 1, hi_way_out: 4, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [1, 0], received: [[0xa4]] }

  - send: { from: [0, 1], to: [2, 0], data: [0xa5] }
  - run: 2
  - expect: { node: "0,1/x", pins: { hi_oe: 1, hi_way_out: 1, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [2, 0], received: [[0xa5]] }
