# yaml-language-server: $schema=../../protocols/vector.schema.json
name: DOR_RING at the border of the groups
description: >-
  In a ring of seven, channels 4 to 6 are group 1. The router takes both packets into the low class. Only the
  first has its next channel in its destination's group.
network: { chip: mway, topology: torus, size: [7] }
under-test: 5/x
timing: model
steps:
  - send: { from: [5], to: [1], data: [0xa1] } # after 6 comes 0
  - run: 2
  - expect: { node: "5/x", pins: { hi_oe: 1, hi_way_out: 1, hi_class_out: 7, hi_buf_out: 1 } }
  - run: idle

  - send: { from: [6], to: [3], data: [0xa2] } # after 5 comes 4
  - run: 2
  - expect: { node: "5/x", pins: { lo_oe: 1, lo_way_out: 2, lo_class_out: 5, lo_buf_out: 1 } }
  - run: idle
  - expect: { node: [1], received: [[0xa1]] }
  - expect: { node: [3], received: [[0xa2]] }
