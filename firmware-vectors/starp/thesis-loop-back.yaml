# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the thesis's loop-back example
description: >-
  The first program of section 7.6.3. By the formulas of 7.6.2, Header 0x0100 and MemAdd 0x0810 leave by y-,
  and eight words from 0x000 land at 0x810.
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - write:
      node: [0, 0]
      address: 0x000
      words: &words [0xa002a001, 0xa004a003, 0xa006a005, 0xa008a007, 0xa00aa009, 0xa00ca00b, 0xa00ea00d, 0xa010a00f]
  - program: { node: [0, 0], file: ../../fixtures/programs/loop-back.starp }
  - run: idle
  - expect:
      node: [0, 0]
      port: y-
      flits: [
        0x20100, 0x0810,
        0xa001, 0xa002, 0xa003, 0xa004, 0xa005, 0xa006, 0xa007, 0xa008,
        0xa009, 0xa00a, 0xa00b, 0xa00c, 0xa00d, 0xa00e, 0xa00f, 0x1a010,
      ]
  - expect: { node: [0, 0], address: 0x810, words: *words }
