# yaml-language-server: $schema=../../protocols/vector.schema.json
name: MODE chooses the algorithm
description: >-
  The ways are 0 for the processor, then x+, x-, y+ and y-. The packets go from y = 0 to 3 of a ring of five.
  The shorter way is y-, by 4, in the destination's group. A mesh has only y+, by 1, in the other group.
network: { chip: mway, topology: torus, size: [3, 5] }
under-test: 0,0/x
timing: model
steps:
  - program: { node: "0,0/x", text: MODE C } # torus
  - run: 1
  - send: { from: [0, 0], to: [1, 3], data: [0xa1] }
  - run: 2
  - expect: { node: "0,0/x", pins: { hi_oe: 1, hi_way_out: 4, hi_class_out: 7 } }
  - run: idle

  - program: { node: "0,0/x", text: MODE 8 } # mesh
  - run: 1
  - send: { from: [0, 0], to: [1, 3], data: [0xa2] }
  - run: 2
  - expect: { node: "0,0/x", pins: { hi_oe: 1, hi_way_out: 3, hi_class_out: 7 } }
  - run: idle

  - program: { node: "0,0/x", text: MODE 9 } # mesh and ring
  - run: 1
  - send: { from: [0, 0], to: [1, 3], data: [0xa3] }
  - run: 2
  - expect: { node: "0,0/x", pins: { hi_oe: 1, hi_way_out: 3, hi_class_out: 5 } }
  - run: idle
  - expect: { node: [1, 3], received: [[0xa1], [0xa2], [0xa3]] }
