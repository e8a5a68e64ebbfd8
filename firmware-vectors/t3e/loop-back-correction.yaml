# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back corrects a flipped bit from each port
description: >-
  Some of the bits were 1 and some 0. Each damaged flit moves once, to the host (9). The raw packets are of a kind
  that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
steps:
  - program:
      node: [0, 0, 0]
      text: |
        FLIP x+ 0
        FLIP x- 14
        FLIP y+ 31
        FLIP y- 32
        FLIP z+ 62
        FLIP z- 63
  - inject:
      node: [0, 0, 0]
      flits: [
        "0x260000000002100000", "0x100000ffff0000ffff", "0x260000000002200000", "0x100000ffff0000ffff",
        "0x260000000002300000", "0x100000ffff0000ffff", "0x260000000002400000", "0x100000ffff0000ffff",
        "0x260000000002500000", "0x100000ffff0000ffff", "0x260000000002600000", "0x100000ffff0000ffff",
      ]
  - run: idle
  - expect:
      node: [0, 0, 0]
      port: eject
      flits: [
        "0x260000000002100000", "0x100000ffff0000ffff", "0x260000000002200000", "0x100000ffff0000ffff",
        "0x260000000002300000", "0x100000ffff0000ffff", "0x260000000002400000", "0x100000ffff0000ffff",
        "0x260000000002500000", "0x100000ffff0000ffff", "0x260000000002600000", "0x100000ffff0000ffff",
      ]
  - program: { node: [0, 0, 0], text: "READ DAMAGED" }
  - run: idle
  - expect: { node: [0, 0, 0], received: [[6]] }
