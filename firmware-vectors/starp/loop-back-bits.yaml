# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back with every data bit low and high on each port
description: >-
  As loop-back-ports, with words in which each of the 16 data bits is 0 and 1 and differs from its neighbours. A
  looped-back port ignores its inputs, so only its outputs are tested here.
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - program: { node: [0, 0], text: ROUT 2ff }
  - program: { node: [0, 0], text: ROUT 601 } # along x
  - inject: { node: [0, 0], flits: &a [0x20080, 0x0400, 0x5555, 0x1aaaa] }
  - run: idle
  - inject: { node: [0, 0], flits: &b [0x20000, 0x0404, 0xaaaa, 0x15555] }
  - run: idle
  - program: { node: [0, 0], text: ROUT 602 } # along y
  - inject: { node: [0, 0], flits: &c [0x28000, 0x0408, 0x5555, 0x1aaaa] }
  - run: idle
  - inject: { node: [0, 0], flits: &d [0x20000, 0x040c, 0xaaaa, 0x15555] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: *a }
  - expect: { node: [0, 0], port: x-, flits: *b }
  - expect: { node: [0, 0], port: y+, flits: *c }
  - expect: { node: [0, 0], port: y-, flits: *d }
  - expect: { node: [0, 0], address: 0x400, words: [0xaaaa5555, 0x5555aaaa, 0xaaaa5555, 0x5555aaaa] }
