# yaml-language-server: $schema=../../protocols/vector.schema.json
name: raw flits into each port of a lone chip
description: >-
  Each of the first four headers differs from (0,0) in one high address bit, which equation 7.1 must notice.
  The last packet is the shortest that section 7.3.2 allows, with one Data flit.
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - inject: { node: [0, 0], port: x-, flits: [0x200c0, 0x0400, 0xa001, 0x1a002] } # x = 64, +
  - run: idle
  - inject: { node: [0, 0], port: x+, flits: [0x20020, 0x0400, 0xb001, 0x1b002] } # x = 32, -
  - run: idle
  - inject: { node: [0, 0], port: y-, flits: [0x2c000, 0x0400, 0xc001, 0x1c002] } # y = 64, +
  - run: idle
  - inject: { node: [0, 0], port: y+, flits: [0x22000, 0x0400, 0xd001, 0x1d002] } # y = 32, -
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x200c0, 0x0400, 0xa001, 0x1a002] }
  - expect: { node: [0, 0], port: x-, flits: [0x20020, 0x0400, 0xb001, 0x1b002] }
  - expect: { node: [0, 0], port: y+, flits: [0x2c000, 0x0400, 0xc001, 0x1c002] }
  - expect: { node: [0, 0], port: y-, flits: [0x22000, 0x0400, 0xd001, 0x1d002] }

  - write: { node: [0, 0], address: 0x800, words: [0xffffffff] }
  - inject: { node: [0, 0], port: x+, flits: [0x28080, 0x0800, 0x1e001] } # (0,0), whatever the D bits say
  - run: idle
  - expect: { node: [0, 0], address: 0x800, words: [0x0000e001] }
