# yaml-language-server: $schema=../../protocols/vector.schema.json
name: four drivers take a channel in turn
description: >-
  Two processors and two routers all request channel 1 in cycle 6. Way 0 goes first, and router 0/x, way 3,
  last. Its buffer is full meanwhile, so its sender waits until the header is driven.
network: { chip: mway, topology: mesh, size: [3], options: { processors: 2 } }
under-test: 0/x
timing: model
steps:
  - send: { from: [0], to: [1], data: [0xd1, 0xd2] }
  - send: { from: [2], to: 1/p1, data: [0xc1, 0xc2] }
  - run: 1
  - send: { from: [1], to: 1/p1, data: [0xa1, 0xa2] }
  - send: { from: 1/p1, to: [1], data: [0xb1, 0xb2] }
  - run: idle
  - expect: { node: [1], port: inject, flits: [x, 0xa1, x], at: [7, 11, 15] }
  - expect: { node: 1/p1, port: inject, flits: [x, 0xb1, x], at: [8, 12, 16] }
  - expect: { node: 1/x, port: x-, flits: [0x200000000000000000000000000000101, 0xc1, 0x1000000000000000000000000000000c2], at: [9, 13, 17] }
  - expect: { node: 0/x, port: x+, flits: [0x200000000000000000000000000000100, 0xd1, 0x1000000000000000000000000000000d2], at: [10, 14, 18] }
  - expect: { node: [0], port: inject, flits: [x, 0xd1, x], at: [6, 7, 11] }
