# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a flit without an Ack on x- is driven again
description: >-
  The header is refused until cycle 15. The buffer holds two flits until then, so it refuses the third in
  turn.
network: { chip: mway, topology: mesh, size: [2] }
under-test: 0/x
timing: model
steps:
  - stall: { node: 0/x, port: x-, cycles: 10 }
  - send: { from: [1], to: [0], data: [1, 2, 3] }
  - run: idle
  - expect: { node: [1], port: inject, flits: &flits [0x200000000000000000000000000000000, 1, 2, 0x100000000000000000000000000000003], at: [6, 7, 16, 17] }
  - expect: { node: 0/x, port: x-, flits: *flits, at: [15, 16, 17, 18] }
