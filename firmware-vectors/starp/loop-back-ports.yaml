# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back on each of the four ports
description: >-
  Host_set picks the dimension and the header's D bit the port (7.6.1). The packet re-enters there (7.8.1), is
  decoded as usual, and is for this node.
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - program: { node: [0, 0], text: ROUT 2ff }
  - program: { node: [0, 0], text: ROUT 601 } # along x
  - inject: { node: [0, 0], flits: &a [0x20080, 0x0400, 0xa001, 0x1a002] }
  - run: idle
  - inject: { node: [0, 0], flits: &b [0x20000, 0x0404, 0xb001, 0x1b002] }
  - run: idle
  - program: { node: [0, 0], text: ROUT 602 } # along y
  - inject: { node: [0, 0], flits: &c [0x28000, 0x0408, 0xc001, 0x1c002] }
  - run: idle
  - inject: { node: [0, 0], flits: &d [0x20000, 0x040c, 0xd001, 0x1d002] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: *a }
  - expect: { node: [0, 0], port: x-, flits: *b }
  - expect: { node: [0, 0], port: y+, flits: *c }
  - expect: { node: [0, 0], port: y-, flits: *d }
  - expect: { node: [0, 0], address: 0x400, words: [0xa002a001, 0xb002b001, 0xc002c001, 0xd002d001] }
