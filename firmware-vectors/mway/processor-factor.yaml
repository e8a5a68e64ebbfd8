# yaml-language-server: $schema=../../protocols/vector.schema.json
name: seven processors on a channel
description: >-
  The processors are ways 0 to 6, and the router is way 7 on both sides. The header names the way that takes
  it last.
network: { chip: mway, topology: mesh, size: [2], options: { processors: 7 } }
under-test: 0/x
timing: model
steps:
  - send: { from: 0/p6, to: 1/p1, data: [0xa1] }
  - run: 2
  - expect: { node: "0/x", pins: { hi_oe: 1, hi_way_out: 1, hi_class_out: 7 } }
  - run: idle
  - expect: { node: 1/p1, received: [[0xa1]] }

  - send: { from: 0/p6, to: 1/p2, data: [0xa2] }
  - run: 2
  - expect: { node: "0/x", pins: { hi_oe: 1, hi_way_out: 2, hi_class_out: 7 } }
  - run: idle
  - expect: { node: 1/p2, received: [[0xa2]] }

  - send: { from: 0/p6, to: 1/p4, data: [0xa3] }
  - run: 2
  - expect: { node: "0/x", pins: { hi_oe: 1, hi_way_out: 4, hi_class_out: 7 } }
  - run: idle
  - expect: { node: 1/p4, received: [[0xa3]] }

  - send: { from: 1/p3, to: [0], data: [0xa1] }
  - run: 2
  - expect: { node: "0/x", pins: { lo_oe: 1, lo_way_out: 0, lo_class_out: 7 } }
  - run: idle
  - expect: { node: [0], received: [[0xa1]] }

  - send: { from: 1/p3, to: 0/p5, data: [0xa2] }
  - run: 2
  - expect: { node: "0/x", pins: { lo_oe: 1, lo_way_out: 5, lo_class_out: 7 } }
  - run: idle
  - expect: { node: 0/p5, received: [[0xa2]] }

  - send: { from: 1/p3, to: 0/p6, data: [0xa3] }
  - run: 2
  - expect: { node: "0/x", pins: { lo_oe: 1, lo_way_out: 6, lo_class_out: 7 } }
  - run: idle
  - expect: { node: 0/p6, received: [[0xa3]] }
