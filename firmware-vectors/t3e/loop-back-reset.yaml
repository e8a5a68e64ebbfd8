# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back chip is reset with a packet inside
description: >-
  The held packet is gone, its output VC is free for the next, and the registers are 0. The raw packets are of a
  kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
steps:
  - stall: { node: [0, 0, 0], port: x+, cycles: 30 }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002100000", "0x100000000000000001"] }
  - run: 20
  - drive: { node: [0, 0, 0], pins: { reset: 1 } }
  - run: 1
  - drive: { node: [0, 0, 0], pins: { reset: release } }
  - run: 20
  - program:
      node: [0, 0, 0]
      text: |
        READ WHOAMI
        READ BSU0
  - inject: { node: [0, 0, 0], flits: ["0x260000000002100000", "0x100000000000000002"] }
  - run: 40
  - expect: { node: [0, 0, 0], received: [[0], [0]] }
  - expect: { node: [0, 0, 0], port: x+, flits: ["0x260000000002100000", "0x100000000000000002"] }
  - expect: { node: [0, 0, 0], port: eject, vc: 0, flits: ["0x260000000002100000", "0x100000000000000002"] }
