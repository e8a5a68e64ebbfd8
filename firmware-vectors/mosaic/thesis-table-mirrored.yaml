# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the route of section 1.2, backwards
description: >-
  A sign is stripped as its packet enters a dimension, so offset (-6,-3) gives the table's digits on the minus
  ports. The node under test is node 7, which strips both leading zeros and turns.
network: { chip: mosaic, topology: mesh, size: [7, 4] }
under-test: [0, 3]
steps:
  - send: { from: [6, 3], to: [0, 0], data: [0x1be4] }
  - run: idle
  - expect: { node: [6, 3], port: inject, flits: [6, 2, 1, 6, 3, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7] } # - 2 1 - 3 . 0x1be4 T
  - expect: { node: [4, 3], port: x-, flits: [3, 4, 6, 3, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7] } # 3 . - 3 . 0x1be4 T
  - expect: { node: [1, 3], port: x-, flits: [4, 4, 6, 3, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7] } # . . - 3 . 0x1be4 T
  - expect: { node: [0, 3], port: y-, flits: [2, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7] } # 2 . 0x1be4 T
  - expect: { node: [0, 1], port: y-, flits: [4, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7] } # . . 0x1be4 T
  - expect: { node: [0, 0], received: [[0x1be4]] }
