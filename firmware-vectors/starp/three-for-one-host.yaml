# yaml-language-server: $schema=../../protocols/vector.schema.json
name: three packets for two SrIns
description: >-
  The host has two paths (7.4.1). In arbiter order, x- gets SrIn 0 and y+ gets SrIn 1; y- waits and takes SrIn
  1, which is free first.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send:
      from: [0, 1]
      to: [1, 1]
      address: 0x400
      data: &long [0xa002a001, 0xa004a003, 0xa006a005, 0xa008a007, 0xa00aa009, 0xa00ca00b]
  - send: { from: [1, 2], to: [1, 1], data: [0xb002b001], address: 0x800 }
  - send: { from: [1, 0], to: [1, 1], data: [0xc002c001], address: 0xc00 }
  - run: idle
  - expect:
      node: [1, 1]
      port: eject
      vc: 1
      flits: [0x20101, 0x0800, 0xb001, 0x1b002, 0x28101, 0x0c00, 0xc001, 0x1c002]
  - expect: { node: [1, 1], received: [[0xb002b001], [0xc002c001], *long] }
