# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a multicast to four nodes in a line
description: >-
  Each destination removes its own Header and MemAdd (7.3.2). Its SrIn is handed the later pairs as well, and
  drops them (7.4.1).
network: { chip: starp, topology: mesh, size: [5, 1] }
under-test: [2, 0]
steps:
  - send:
      from: [0, 0]
      to: [[1, 0], [2, 0], [3, 0], [4, 0]]
      address: [0x200, 0x400, 0x800, 0xc00]
      data: [0xa002a001]
  - run: idle
  - expect:
      node: [2, 0]
      port: eject
      vc: 0
      flits: [0x20082, 0x0400, 0x20083, 0x0800, 0x20084, 0x0c00, 0xa001, 0x1a002]
  - expect: { node: [2, 0], port: x+, flits: [0x20083, 0x0800, 0x20084, 0x0c00, 0xa001, 0x1a002] }
  - expect: { node: [1, 0], address: 0x200, words: [0xa002a001] }
  - expect: { node: [2, 0], address: 0x400, words: [0xa002a001] }
  - expect: { node: [3, 0], address: 0x800, words: [0xa002a001] }
  - expect: { node: [4, 0], address: 0xc00, words: [0xa002a001] }
