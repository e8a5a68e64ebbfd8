# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the lowest way wins an idle channel
description: >-
  The processor of channel 1 drove last, so the router would be next in turn. But the channel has been idle since, and the
  processor goes first again.
network: { chip: mway, topology: mesh, size: [2] }
under-test: 0/x
timing: model
steps:
  - send: { from: [1], to: [1], data: [0xa1] }
  - run: 10
  - send: { from: [0], to: [1], data: [0xb1] }
  - run: 1
  - send: { from: [1], to: [1], data: [0xa2] }
  - run: idle
  - expect: { node: [1], port: inject, flits: [x, 0x1000000000000000000000000000000a1, x, 0x1000000000000000000000000000000a2], at: [6, 7, 17, 19] }
  - expect: { node: 0/x, port: x+, flits: [0x200000000000000000000000000000100, 0x1000000000000000000000000000000b1], at: [18, 20] }
