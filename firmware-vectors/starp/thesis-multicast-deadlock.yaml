# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the thesis's multicast example deadlocks a lone chip
description: >-
  The second program of section 7.6.3, whole. The packet loops through y+, then its second header loops into
  x+ and asks for x+, which the packet itself holds; only the two flits that fit that input FIFO get round.
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - write: { node: [0, 0], address: 0x204, words: [0xa002a001, 0xa004a003, 0xa006a005, 0xa008a007] }
  - program: { node: [0, 0], file: ../../fixtures/programs/multicast-lone.starp }
  - run: deadlock
  - expect: { node: [0, 0], port: x+, flits: [0x28181, 0x0c00] }
  - expect: { node: [0, 0], port: eject, vc: 0, flits: [0x28000, 0x0400, 0x28181, 0x0c00, 0xa001, 0xa002] }
  - expect: { node: [0, 0], received: [] }
