# yaml-language-server: $schema=../../protocols/vector.schema.json
name: one cycle a hop and a flit a cycle
description: >-
  The paper's five flits cross three routers, so the tail arrives 3 + 5 cycles after the send.
network: { chip: mway, topology: mesh, size: [4] }
under-test: 1/x
timing: model
steps:
  - send: { from: [0], to: [3], data: [1, 2, 3, 4] }
  - run: 20
  - send: { from: [3], to: [0], data: [5, 6, 7, 8] }
  - run: idle
  - expect: { node: 1/x, port: x+, flits: [0x200000000000000000000000000000300, 1, 2, 3, 0x100000000000000000000000000000004], at: [8, 9, 10, 11, 12] }
  - expect: { node: 1/x, port: x-, flits: [0x200000000000000000000000000000000, 5, 6, 7, 0x100000000000000000000000000000008], at: [28, 29, 30, 31, 32] }
  - expect: { node: [3], latency: 8 }
  - expect: { node: [0], latency: 8 }
