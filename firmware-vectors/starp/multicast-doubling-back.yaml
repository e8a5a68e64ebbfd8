# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a multicast leaves by the port that it came in at
description: >-
  The packet is longer than the router's buffers, so it needs one channel in both directions at once. It gets
  through because each end gives up the token whenever it cannot send (3.4.1).
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send:
      from: [0, 1]
      to: [[1, 1], [0, 1]]
      address: [0x400, 0x800]
      data: &words [0xa002a001, 0xa004a003, 0xa006a005, 0xa008a007]
  - run: idle
  - expect:
      node: [1, 1]
      port: x-
      flits: [0x20100, 0x0800, 0xa001, 0xa002, 0xa003, 0xa004, 0xa005, 0xa006, 0xa007, 0x1a008]
  - expect: { node: [1, 1], address: 0x400, words: *words }
  - expect: { node: [0, 1], address: 0x800, words: *words }
