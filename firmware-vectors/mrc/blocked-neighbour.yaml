# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a blocked track holds up no other
description: >-
  The paths through an automaton are independent but for their merges (3.2). A packet that never ends holds x+
  for good, and the other three ports and the host still deliver.
network: { chip: mrc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - inject: { node: [0, 0], port: x-, flits: [0x02, 0x00, 0xa1] }
  - inject: { node: [0, 0], port: x+, flits: [0x82, 0x00, 0x1b1] }
  - inject: { node: [0, 0], port: y-, flits: [0x02, 0x1c1] }
  - inject: { node: [0, 0], port: y+, flits: [0x82, 0x1d1] }
  - inject: { node: [0, 0], flits: [0x00, 0x00, 0x1e1] }
  - run: 300
  - expect: { node: [0, 0], port: x+, flits: [0x01, 0x00, 0xa1] }
  - expect: { node: [0, 0], port: x-, flits: [0x81, 0x00, 0x1b1] }
  - expect: { node: [0, 0], port: y+, flits: [0x01, 0x1c1] }
  - expect: { node: [0, 0], port: y-, flits: [0x81, 0x1d1] }
  - expect: { node: [0, 0], port: eject, flits: [0x1e1] }
  - inject: { node: [0, 0], port: x-, flits: [0x1a2] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x01, 0x00, 0xa1, 0x1a2] }
