# yaml-language-server: $schema=../../protocols/vector.schema.json
name: set ID changes which packets a router keeps
description: >-
  Table 7.4 puts x in bits 7:4 and y in bits 3:0. Renamed (2,1), the centre keeps a packet for that address;
  with its own address back, it passes the next one on.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - program: { node: [1, 1], text: ROUT 321 }
  - inject: { node: [0, 1], flits: [0x20182, 0x0400, 0xa001, 0x1a002] }
  - run: idle
  - program: { node: [1, 1], text: ROUT 311 }
  - inject: { node: [0, 1], flits: [0x20182, 0x0400, 0xb001, 0x1b002] }
  - run: idle
  - expect: { node: [1, 1], received: [[0xa002a001]] }
  - expect: { node: [2, 1], received: [[0xb002b001]] }
