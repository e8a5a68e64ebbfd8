# yaml-language-server: $schema=../../protocols/vector.schema.json
name: two packets for one bank take turns
description: >-
  The router gets half of a bank's bandwidth (7.4.1). The first word is whole after 9 cycles and 15 more
  follow at 2 cycles each, so the later packet takes about 39 cycles, where alone it would take 23.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send:
      from: [2, 1]
      to: [1, 1]
      address: 0x400
      data: &a [0xa002a001, 0xa004a003, 0xa006a005, 0xa008a007, 0xa00aa009, 0xa00ca00b, 0xa00ea00d, 0xa010a00f]
  - send:
      from: [0, 1]
      to: [1, 1]
      address: 0x500
      data: &b [0xb002b001, 0xb004b003, 0xb006b005, 0xb008b007, 0xb00ab009, 0xb00cb00b, 0xb00eb00d, 0xb010b00f]
  - run: 30
  - expect: { node: [1, 1], received: [] } # neither has had the bank to itself
  - run: idle
  - expect: { node: [1, 1], latency: { min: 36, max: 41 } }
  - expect: { node: [1, 1], address: 0x400, words: *a }
  - expect: { node: [1, 1], address: 0x500, words: *b }
