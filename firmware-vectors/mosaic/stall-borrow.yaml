# yaml-language-server: $schema=../../protocols/vector.schema.json
name: an output blocks in the middle of a borrow
description: >-
  Offset 64 is on x+ from cycle 2. Its second digit is held there from cycle 3 to 8, and the borrow must wait
  with it.
network: { chip: mosaic, topology: mesh, size: [1, 1] }
under-test: [0, 0]
timing: model
steps:
  - inject: { node: [0, 0], port: x-, flits: [0, 0, 0, 1, 5, 4, 2, 7] } # 0 0 0 1 + . 2 T
  - run: 3
  - stall: { node: [0, 0], port: x+, cycles: 5 }
  - run: idle
  # 3 3 3 . + . 2 T
  - expect: { node: [0, 0], port: x+, flits: [3, 3, 3, 4, 5, 4, 2, 7], at: [2, 8, 9, 10, 11, 12, 13, 14] }
