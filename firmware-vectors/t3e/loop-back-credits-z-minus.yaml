# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back runs out of credits on z-
description: >-
  With the way out blocked, 12 flits fill the buffer (1). The first leaves it in cycle 55, its credit is on the pins
  in 56 and used in 57. The raw packets are of a kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
timing: model
steps:
  - stall: { node: [0, 0, 0], port: eject, cycles: 50 }
  - inject:
      node: [0, 0, 0]
      flits: &packet ["0x26000000000f600000", 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, "0x10000000000000000e"]
  - run: idle
  - expect:
      node: [0, 0, 0]
      port: z-
      flits: *packet
      at: [16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 58, 59, 60]
  - expect:
      node: [0, 0, 0]
      port: eject
      flits: *packet
      at: [56, 57, 58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70]
