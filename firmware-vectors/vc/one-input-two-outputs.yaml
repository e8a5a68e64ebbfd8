# yaml-language-server: $schema=../../protocols/vector.schema.json
name: an input port sends one flit a cycle
description: >-
  The second head is routed after the first tail has left its FIFO, which costs two cycles. From cycle 9 the
  host port has requests on wavefronts 1 and 4, which lead in turn.
network: { chip: vc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [1, 1], to: [2, 1], data: [0xa1], vc: 0 }
  - send: { from: [1, 1], to: [2, 1], data: [0xb1, 0xb2], vc: 0 }
  - send: { from: [1, 1], to: [1, 2], data: [0xc1], vc: 1 }
  - run: idle
  - expect: { node: [1, 1], port: x+, vc: 0, flits: [0x200082, 0x1000a1], at: [6, 7] }
  - expect: { node: [1, 1], port: x+, vc: 1, flits: [0x200082, 0xb1, 0x1000b2], at: [10, 12, 14] }
  - expect: { node: [1, 1], port: y+, vc: 0, flits: [0x200101, 0x1000c1], at: [11, 13] }
