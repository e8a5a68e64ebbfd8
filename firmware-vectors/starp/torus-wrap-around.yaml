# yaml-language-server: $schema=../../protocols/vector.schema.json
name: round the edges of a torus
description: >-
  A router obeys the D bits and never compares magnitudes (7.3.3), so packets take the wrap-around links. The
  two that are half-way ties go +.
network: { chip: starp, topology: torus, size: [4, 4] }
under-test: [0, 0]
steps:
  - send: { from: [3, 0], to: [1, 0], data: [0xa002a001] }
  - send: { from: [0, 3], to: [0, 1], data: [0xb002b001] }
  - send: { from: [0, 0], to: [3, 0], data: [0xc002c001] }
  - send: { from: [1, 0], to: [0, 3], data: [0xd002d001] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x20081, 0x0400, 0xa001, 0x1a002] }
  - expect: { node: [0, 0], port: y+, flits: [0x28100, 0x0400, 0xb001, 0x1b002] }
  - expect: { node: [0, 0], port: x-, flits: [0x20003, 0x0400, 0xc001, 0x1c002] }
  - expect: { node: [0, 0], port: y-, flits: [0x20300, 0x0400, 0xd001, 0x1d002] }
