# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back through every port
description: >-
  On a lone chip each output feeds its own track's input, so an offset of 1 goes out, comes back and is
  stripped. Every data bit is seen at 0 and at 1.
network: { chip: mrc, topology: mesh, size: [1, 1], loopback: true }
under-test: [0, 0]
steps:
  - send: { from: [0, 0], to: [0, 0], data: [0x55, 0xaa], offset: [1, -1] }
  - run: idle
  - send: { from: [0, 0], to: [0, 0], data: [0x0f, 0xf0], offset: [-1, 1] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x00, 0x81, 0x55, 0x1aa] }
  - expect: { node: [0, 0], port: y-, flits: [0x80, 0x55, 0x1aa] }
  - expect: { node: [0, 0], port: x-, flits: [0x80, 0x01, 0x0f, 0x1f0] }
  - expect: { node: [0, 0], port: y+, flits: [0x00, 0x0f, 0x1f0] }
  - expect: { node: [0, 0], received: [[0x55, 0xaa], [0x0f, 0xf0]] }
