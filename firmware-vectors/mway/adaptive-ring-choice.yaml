# yaml-language-server: $schema=../../protocols/vector.schema.json
name: ADAPTIVE_RING gives each of its three sets of classes
description: >-
  The ways are 0 for the processor, then x+, x-, y+ and y-. The DOR way gets any class within a group, and low
  or adaptive outside it. Another way gets the adaptive class.
network: { chip: mway, topology: torus, size: [8, 3], options: { routing: adaptive-ring } }
under-test: 1,0/x
timing: model
steps:
  - send: { from: [1, 0], to: [3, 1], data: [0xa1] } # 4 usable against 2
  - run: 2
  - expect: { node: "1,0/x", pins: { hi_oe: 1, hi_way_out: 1, hi_class_out: 7 } }
  - run: idle

  - send: { from: [1, 0], to: [4, 1], data: [0xa2] } # 3 against 2
  - run: 2
  - expect: { node: "1,0/x", pins: { hi_oe: 1, hi_way_out: 1, hi_class_out: 5 } }
  - run: idle

  - stall: { node: [3, 0], port: eject, cycles: 40 }
  - send: { from: [2, 0], to: [3, 0], data: [0xb1] }
  - send: { from: [2, 0], to: [3, 0], data: [0xb2] }
  - send: { from: [2, 0], to: [3, 0], data: [0xb3] }
  - run: 15
  - send: { from: [1, 0], to: [3, 1], data: [0xa3] } # 1 against 2
  - run: 2
  - expect: { node: "1,0/x", pins: { hi_oe: 1, hi_way_out: 3, hi_class_out: 4 } }
  - run: idle
  - expect: { node: [3, 1], received: [[0xa1], [0xa3]] }
  - expect: { node: [4, 1], received: [[0xa2]] }
