# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back makes one hop in each dimension
description: >-
  The packet passes the same router three times, five cycles apart, however far away its destination is.
network: { chip: vc, topology: mesh, size: [1, 1], loopback: true }
under-test: [0, 0]
timing: model
steps:
  - inject: { node: [0, 0], flits: [0x200485, 0x1, 0x100002] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x200485, 0x1, 0x100002], at: [6, 7, 8] }
  - expect: { node: [0, 0], port: y+, flits: [0x200485, 0x1, 0x100002], at: [11, 12, 13] }
  - expect: { node: [0, 0], port: eject, flits: [0x200485, 0x1, 0x100002], at: [16, 17, 18] }
