# yaml-language-server: $schema=../../protocols/vector.schema.json
name: DOR_RING chooses at a half-way tie
description: >-
  The ways are 0 for the processor, then x+, x-, y+ and y-. From y = 0 to 2, y- leads into the destination's
  group and has four usable buffers, and y+ has the low two. Once two of y- are held they are equal, and the
  lower way is chosen.
network: { chip: mway, topology: torus, size: [3, 4] }
under-test: 0,0/x
timing: model
steps:
  - send: { from: [0, 0], to: [1, 2], data: [0xa1] }
  - run: 2
  - expect: { node: "0,0/x", pins: { hi_oe: 1, hi_way_out: 4, hi_class_out: 7 } }
  - run: idle

  - stall: { node: [1, 3], port: eject, cycles: 40 }
  - send: { from: [1, 0], to: [1, 3], data: [0xb1] }
  - send: { from: [1, 0], to: [1, 3], data: [0xb2] }
  - run: 10
  - send: { from: [0, 0], to: [1, 2], data: [0xa2] }
  - run: 2
  - expect: { node: "0,0/x", pins: { hi_oe: 1, hi_way_out: 3, hi_class_out: 5 } }
  - run: idle
  - expect: { node: [1, 2], received: [[0xa1], [0xa2]] }
