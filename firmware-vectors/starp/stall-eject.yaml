# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a stall on eject
description: >-
  Five flits wait in two FIFOs and a latch, and leave from cycle 33. The neighbour raises Req a cycle after it
  sees Ack fall (7.5.1), which leaves cycle 38 empty.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - stall: { node: [1, 1], port: eject, cycles: 30 }
  - send: { from: [0, 1], to: [1, 1], data: [0xa002a001, 0xa004a003, 0xa006a005] }
  - run: 20
  - expect: { node: [0, 1], port: x+, flits: [0x20181, 0x0400, 0xa001, 0xa002, 0xa003] }
  - expect: { node: [1, 1], pins: { eject0_req: 1, eject0_data: 0x20181, eject1_req: 0, xm_ra_out: 1 } }
  - run: idle
  - expect:
      node: [1, 1]
      port: eject
      vc: 0
      flits: [0x20181, 0x0400, 0xa001, 0xa002, 0xa003, 0xa004, 0xa005, 0x1a006]
      at: [33, 34, 35, 36, 37, 39, 40, 41]
