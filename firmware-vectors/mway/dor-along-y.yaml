# yaml-language-server: $schema=../../protocols/vector.schema.json
name: DOR through a y router
description: >-
  The ways are 0 for the processor, then x+, x-, y+ and y-. The same router serves another dimension.
network: { chip: mway, topology: mesh, size: [3, 4] }
under-test: 1,1/y
timing: model
steps:
  - send: { from: [1, 1], to: [1, 2], data: [0xa1] }
  - run: 2
  - expect: { node: "1,1/y", pins: { hi_oe: 1, hi_way_out: 0, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [1, 2], received: [[0xa1]] }

  - send: { from: [1, 1], to: [1, 3], data: [0xa2] }
  - run: 2
  - expect: { node: "1,1/y", pins: { hi_oe: 1, hi_way_out: 3, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [1, 3], received: [[0xa2]] }

  - send: { from: [1, 2], to: [1, 1], data: [0xa1] }
  - run: 2
  - expect: { node: "1,1/y", pins: { lo_oe: 1, lo_way_out: 0, lo_class_out: 7 } }
  - run: idle
  - expect: { node: [1, 1], received: [[0xa1]] }

  - send: { from: [1, 2], to: [1, 0], data: [0xa2] }
  - run: 2
  - expect: { node: "1,1/y", pins: { lo_oe: 1, lo_way_out: 4, lo_class_out: 7 } }
  - run: idle
  - expect: { node: [1, 0], received: [[0xa2]] }
