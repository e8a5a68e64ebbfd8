# yaml-language-server: $schema=../../protocols/vector.schema.json
name: straight through in all four directions
description: >-
  Four packets cross the centre at once, so each port is both an input and an output. Headers follow the flit
  format of section 7.3.3 and pass unchanged.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [2, 1], data: [0xa002a001] }
  - send: { from: [2, 1], to: [0, 1], data: [0xb002b001] }
  - send: { from: [1, 0], to: [1, 2], data: [0xc002c001] }
  - send: { from: [1, 2], to: [1, 0], data: [0xd002d001] }
  - run: idle
  - expect: { node: [1, 1], port: x+, flits: [0x20182, 0x0400, 0xa001, 0x1a002] }
  - expect: { node: [1, 1], port: x-, flits: [0x20100, 0x0400, 0xb001, 0x1b002] }
  - expect: { node: [1, 1], port: y+, flits: [0x28201, 0x0400, 0xc001, 0x1c002] }
  - expect: { node: [1, 1], port: y-, flits: [0x20001, 0x0400, 0xd001, 0x1d002] }
  - expect: { node: [1, 1], port: eject, flits: [] }
