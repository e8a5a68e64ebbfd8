# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet on a track ignores its sign
description: >-
  Only the previous input chooses a direction (1.3). A packet that enters a track with the other sign goes
  straight on.
network: { chip: mrc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - inject: { node: [0, 0], port: x-, flits: [0x83, 0x00, 0x1a1] }
  - inject: { node: [0, 0], port: x+, flits: [0x03, 0x00, 0x1b1] }
  - inject: { node: [0, 0], port: y-, flits: [0x83, 0x1c1] }
  - inject: { node: [0, 0], port: y+, flits: [0x03, 0x1d1] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x82, 0x00, 0x1a1] }
  - expect: { node: [0, 0], port: x-, flits: [0x02, 0x00, 0x1b1] }
  - expect: { node: [0, 0], port: y+, flits: [0x82, 0x1c1] }
  - expect: { node: [0, 0], port: y-, flits: [0x02, 0x1d1] }
