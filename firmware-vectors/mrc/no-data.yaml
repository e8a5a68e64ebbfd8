# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet with no data vanishes
description: >-
  A tail on a stripped header flit ends the packet there, and one on a decremented flit closes the connection.
  The next packet is routed afresh.
network: { chip: mrc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - inject: { node: [0, 0], flits: [0x100, 0x00, 0x100, 0x82, 0x00, 0x1a1] }
  - inject: { node: [0, 0], port: x-, flits: [0x100, 0x103, 0x02, 0x00, 0x1b1] }
  - inject: { node: [0, 0], port: y+, flits: [0x180, 0x82, 0x1c1] }
  - run: idle
  - expect: { node: [0, 0], port: eject, flits: [] }
  - expect: { node: [0, 0], port: x-, flits: [0x81, 0x00, 0x1a1] }
  - expect: { node: [0, 0], port: x+, flits: [0x102, 0x01, 0x00, 0x1b1] }
  - expect: { node: [0, 0], port: y-, flits: [0x81, 0x1c1] }
