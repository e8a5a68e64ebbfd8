# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a sender held by Ack lets an opposing packet by
description: >-
  The stalled neighbour takes five flits, into two FIFOs and a latch, and raises Ack. The sender then counts
  as idle under section 3.4.1 and gives up the token in mid-packet.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [2, 1], port: eject, cycles: 80 }
  - send: { from: [1, 1], to: [2, 1], data: [0xa002a001, 0xa004a003, 0xa006a005, 0xa008a007] }
  - run: 20
  - send: { from: [2, 1], to: [0, 1], data: [0xb002b001, 0xb004b003] }
  - run: 30
  - expect: { node: [0, 1], received: [[0xb002b001, 0xb004b003]] }
  - expect: { node: [1, 1], port: x+, flits: [0x20182, 0x0400, 0xa001, 0xa002, 0xa003] }
  - run: idle
  - expect: { node: [2, 1], received: [[0xa002a001, 0xa004a003, 0xa006a005, 0xa008a007]] }
