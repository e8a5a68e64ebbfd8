# yaml-language-server: $schema=../../protocols/vector.schema.json
name: CLASSES decides which buffers a header can get
description: >-
  A header that may use any class gets the highest buffer that is in one.
network: { chip: mway, topology: mesh, size: [2] }
under-test: 0/x
timing: model
steps:
  - program: { node: "0/x", text: CLASSES 000001 } # low
  - run: 1
  - send: { from: [0], to: [1], data: [0xa1] }
  - run: 2
  - expect: { node: "0/x", pins: { hi_oe: 1, hi_way_out: 0, hi_class_out: 7, hi_buf_out: 0 } }
  - run: idle

  - program: { node: "0/x", text: CLASSES 000200 } # high
  - run: 1
  - send: { from: [0], to: [1], data: [0xa2] }
  - run: 2
  - expect: { node: "0/x", pins: { hi_oe: 1, hi_way_out: 0, hi_class_out: 7, hi_buf_out: 1 } }
  - run: idle

  - program: { node: "0/x", text: CLASSES 040000 } # adaptive
  - run: 1
  - send: { from: [0], to: [1], data: [0xa3] }
  - run: 2
  - expect: { node: "0/x", pins: { hi_oe: 1, hi_way_out: 0, hi_class_out: 7, hi_buf_out: 2 } }
  - run: idle
  - expect: { node: [1], received: [[0xa1], [0xa2], [0xa3]] }
