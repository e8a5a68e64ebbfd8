# yaml-language-server: $schema=../../protocols/vector.schema.json
name: ADAPTIVE takes the way with the most usable buffers
description: >-
  The ways are 0 for the processor, then x+, x-, y+ and y-. The buffers are LAAA. Towards 2,1 the DOR way x+
  may use all four, and y+ the adaptive three.
network: { chip: mway, topology: mesh, size: [3, 3], options: { routing: adaptive } }
under-test: 0,0/x
timing: model
steps:
  - stall: { node: [2, 0], port: eject, cycles: 60 }
  - send: { from: [0, 0], to: [2, 1], data: [0xa1] } # 4 against 3
  - run: 2
  - expect: { node: "0,0/x", pins: { hi_oe: 1, hi_way_out: 1, hi_class_out: 7 } }
  - run: 10

  - send: { from: [1, 0], to: [2, 0], data: [0xb1] }
  - run: 5
  - send: { from: [0, 0], to: [2, 1], data: [0xa2] } # 3 against 3
  - run: 2
  - expect: { node: "0,0/x", pins: { hi_oe: 1, hi_way_out: 1, hi_class_out: 7 } }
  - run: 10

  - send: { from: [1, 0], to: [2, 0], data: [0xb2] }
  - run: 5
  - send: { from: [0, 0], to: [2, 1], data: [0xa3] } # 2 against 3
  - run: 2
  - expect: { node: "0,0/x", pins: { hi_oe: 1, hi_way_out: 3, hi_class_out: 4 } }
  - run: idle
  - expect: { node: "1,0/y", port: y+, flits: [0x200000000000000000000000000010200, 0x1000000000000000000000000000000a3] }
  - expect: { node: [2, 1], received: [[0xa1], [0xa2], [0xa3]] }
