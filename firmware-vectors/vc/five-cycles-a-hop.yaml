# yaml-language-server: $schema=../../protocols/vector.schema.json
name: five cycles a hop, x before y
description: >-
  The four-cycle fall-through of section 5.2 and one cycle on the link, through four routers.
network: { chip: vc, topology: mesh, size: [3, 3] }
under-test: [2, 0]
timing: model
steps:
  - send: { from: [0, 0], to: [2, 1], data: [0x5, 0x6] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x200082, 0x5, 0x100006], at: [6, 7, 8] }
  - expect: { node: [1, 0], port: x+, flits: [0x200082, 0x5, 0x100006], at: [11, 12, 13] }
  - expect: { node: [2, 0], port: y+, flits: [0x200082, 0x5, 0x100006], at: [16, 17, 18] }
  - expect: { node: [2, 1], port: eject, flits: [0x200082, 0x5, 0x100006], at: [21, 22, 23] }
  - expect: { node: [2, 1], latency: 23 }
