# yaml-language-server: $schema=../../protocols/vector.schema.json
name: ADAPTIVE in a hypercube
description: >-
  From 1,0,0 to 1,1,1 the DOR way is y, way 2. With two of its buffers held, z has more.
network: { chip: mway, topology: mesh, size: [2, 2, 2], options: { routing: adaptive } }
under-test: 0,0,0/x
timing: model
steps:
  - send: { from: [0, 0, 0], to: [1, 1, 1], data: [0xa1] }
  - run: 2
  - expect: { node: "0,0,0/x", pins: { hi_oe: 1, hi_way_out: 2, hi_class_out: 7 } }
  - run: idle

  - stall: { node: [1, 1, 0], port: eject, cycles: 40 }
  - send: { from: [1, 0, 0], to: [1, 1, 0], data: [0xb1] }
  - send: { from: [1, 0, 0], to: [1, 1, 0], data: [0xb2] }
  - run: 10
  - send: { from: [0, 0, 0], to: [1, 1, 1], data: [0xa2] }
  - run: 2
  - expect: { node: "0,0,0/x", pins: { hi_oe: 1, hi_way_out: 3, hi_class_out: 4 } }
  - run: idle
  - expect: { node: [1, 1, 1], received: [[0xa1], [0xa2]] }
