# yaml-language-server: $schema=../../protocols/vector.schema.json
name: DOR_RING gives the low class until the groups match
description: >-
  The ring of Figure 7: channels 0 to 3 are group 0. The buffers are LLHH, so the low class gets buffer 1, and
  any class buffer 3. Classes 5 are low and adaptive.
network: { chip: mway, topology: torus, size: [8] }
under-test: 1/x
timing: model
steps:
  - send: { from: [1], to: [4], data: [0xa1] } # by 2 and 3, in the other group
  - run: 2
  - expect: { node: "1/x", pins: { hi_oe: 1, hi_way_out: 1, hi_class_out: 5, hi_buf_out: 1 } }
  - run: idle

  - send: { from: [1], to: [3], data: [0xa2] }
  - run: 2
  - expect: { node: "1/x", pins: { hi_oe: 1, hi_way_out: 1, hi_class_out: 7, hi_buf_out: 3 } }
  - run: idle

  - send: { from: [2], to: [7], data: [0xa3] } # by 1 and 0
  - run: 2
  - expect: { node: "1/x", pins: { lo_oe: 1, lo_way_out: 2, lo_class_out: 5, lo_buf_out: 1 } }
  - run: idle

  - send: { from: [2], to: [0], data: [0xa4] }
  - run: 2
  - expect: { node: "1/x", pins: { lo_oe: 1, lo_way_out: 2, lo_class_out: 7, lo_buf_out: 3 } }
  - run: idle
  - expect: { node: [4], received: [[0xa1]] }
  - expect: { node: [7], received: [[0xa3]] }
