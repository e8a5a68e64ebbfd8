# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the adaptive buffer holds 22 flits
description: >-
  Two packets of 11 flits fill it exactly (1, 5), and both come out whole. The raw packets are of a kind that hosts
  drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [4, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [2, 0, 0]
timing: model
steps:
  - stall: { node: [1, 0, 0], port: x+, vc: 0, cycles: 0x12c }
  - stall: { node: [2, 0, 0], port: eject, cycles: 60 }
  - inject:
      node: [1, 0, 0]
      flits: &packet ["0x26000000000b080002", 1, 2, 3, 4, 5, 6, 7, 8, 9, "0x10000000000000000a"]
  - inject: { node: [1, 0, 0], flits: *packet }
  - run: idle
  - expect:
      node: [1, 0, 0]
      port: x+
      vc: 4
      flits: [x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x]
      at: [16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37]
  - expect:
      node: [2, 0, 0]
      port: eject
      flits: [
        "0x26000000000b080002", 1, 2, 3, 4, 5, 6, 7, 8, 9, "0x10000000000000000a", "0x26000000000b080002", 1, 2, 3, 4,
        5, 6, 7, 8, 9, "0x10000000000000000a",
      ]
      at: [66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79, 80, 81, 82, 83, 84, 85, 86, 87]
