# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a turn takes its VC from the table
description: >-
  A packet that came over the x dateline on VC 1 starts y+ on VC 0 (3.2). The raw packets are of a kind that hosts
  drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [4, 4, 1], options: { vcTable: time-of-crossing } }
under-test: [1, 0, 0]
steps:
  - inject: { node: [3, 0, 0], flits: ["0x360000000001000011"] }
  - run: idle
  - expect: { node: [0, 0, 0], port: x+, vc: 1, flits: ["0x360000000001000011"] }
  - expect: { node: [1, 0, 0], port: y+, vc: 0, flits: ["0x360000000001000011"] }
