# yaml-language-server: $schema=../../protocols/vector.schema.json
name: reset closes an open connection
description: >-
  Two flits of a packet pass, which leaves both handshakes at 0. After reset the next flit is a header again,
  so it is decremented.
network: { chip: mrc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - inject: { node: [0, 0], port: x-, flits: [0x02, 0x55] }
  - run: 200
  - drive: { node: [0, 0], pins: { reset: 1 } }
  - run: 1
  - drive: { node: [0, 0], pins: { reset: release } }
  - inject: { node: [0, 0], port: x-, flits: [0x05, 0x00, 0x1a1] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x01, 0x55, 0x04, 0x00, 0x1a1] }
