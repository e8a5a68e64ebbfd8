# yaml-language-server: $schema=../../protocols/vector.schema.json
name: with one VC a packet waits for the tail of another
description: >-
  The tail from x+ is granted the switch in cycle 11, so the head from x- is granted the VC in 12 and the switch
  in 13.
network: { chip: vc, topology: mesh, size: [3, 3], options: { vcs: 1 } }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [2, 1], to: [1, 1], data: [0xa1, 0xa2] }
  - send: { from: [0, 1], to: [1, 1], data: [0xb1, 0xb2] }
  - run: idle
  - expect:
      node: [1, 1]
      port: eject
      flits: [0x200081, 0xa1, 0x1000a2, 0x200081, 0xb1, 0x1000b2]
      at: [11, 12, 13, 15, 16, 17]
