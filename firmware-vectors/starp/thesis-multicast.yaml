# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the thesis's multicast example
description: >-
  The second program of section 7.6.3, without the Host_set that would cut the node off. By the formulas of
  7.6.2, four words from 0x204 land at 0x400 of (0,0) and 0xc00 of (1,1).
network: { chip: starp, topology: mesh, size: [2, 2] }
under-test: [0, 0]
steps:
  - write: { node: [0, 0], address: 0x204, words: &words [0xa002a001, 0xa004a003, 0xa006a005, 0xa008a007] }
  - program: { node: [0, 0], file: ../../fixtures/programs/multicast.starp }
  - run: idle
  - expect:
      node: [0, 0]
      port: inject
      flits: [0x28000, 0x0400, 0x28181, 0x0c00, 0xa001, 0xa002, 0xa003, 0xa004, 0xa005, 0xa006, 0xa007, 0x1a008]
  - expect:
      node: [0, 0]
      port: x+
      flits: [0x28181, 0x0c00, 0xa001, 0xa002, 0xa003, 0xa004, 0xa005, 0xa006, 0xa007, 0x1a008]
  - expect: { node: [0, 0], address: 0x400, words: *words }
  - expect: { node: [1, 1], address: 0xc00, words: *words }
