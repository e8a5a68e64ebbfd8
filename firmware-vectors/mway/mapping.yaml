# yaml-language-server: $schema=../../protocols/vector.schema.json
name: flits find their buffer by driver and buffer
description: >-
  Two processors each send from their buffers 0 and 1, so neither number alone tells the four packets apart.
  The headers come from ways 0, 1, 0 and 1.
network: { chip: mway, topology: mesh, size: [2], options: { processors: 2 } }
under-test: 0/x
timing: model
steps:
  - send: { from: [0], to: [1], data: [0xa1, 0xa2] }
  - send: { from: 0/p1, to: [1], data: [0xb1, 0xb2] }
  - send: { from: [0], to: [1], data: [0xc1, 0xc2], buffer: 1 }
  - send: { from: 0/p1, to: [1], data: [0xd1, 0xd2], buffer: 1 }
  - run: idle
  - expect: { node: 0/x, port: x+, vc: 3, flits: [&header 0x200000000000000000000000000000100, 0xa1, 0x1000000000000000000000000000000a2], at: [7, 11, 15] }
  - expect: { node: 0/x, port: x+, vc: 2, flits: [*header, 0xb1, 0x1000000000000000000000000000000b2], at: [8, 12, 16] }
  - expect: { node: 0/x, port: x+, vc: 1, flits: [*header, 0xc1, 0x1000000000000000000000000000000c2], at: [9, 13, 17] }
  - expect: { node: 0/x, port: x+, vc: 0, flits: [*header, 0xd1, 0x1000000000000000000000000000000d2], at: [10, 14, 18] }
