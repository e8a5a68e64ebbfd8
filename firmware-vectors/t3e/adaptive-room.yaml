# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the adaptive VC needs room for the whole packet
description: >-
  Its buffer holds 22 flits (1). Two packets of 10 leave no room for a third (5), until the first has gone. The raw
  packets are of a kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [4, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [1, 0, 0]
timing: model
steps:
  - stall: { node: [1, 0, 0], port: x+, vc: 0, cycles: 0x12c }
  - stall: { node: [2, 0, 0], port: eject, cycles: 80 }
  - inject: { node: [1, 0, 0], flits: &packet ["0x26000000000a080002", 1, 2, 3, 4, 5, 6, 7, 8, "0x100000000000000009"] }
  - inject: { node: [1, 0, 0], flits: *packet }
  - inject: { node: [1, 0, 0], flits: *packet }
  - run: 70
  - expect:
      node: [1, 0, 0]
      port: x+
      vc: 4
      flits: [
        "0x26000000000a080002", 1, 2, 3, 4, 5, 6, 7, 8, "0x100000000000000009", "0x26000000000a080002", 1, 2, 3, 4, 5,
        6, 7, 8, "0x100000000000000009",
      ]
      at: [16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35]
  - run: idle
  # Flits leave node 2 from cycle 85. The eighth credit is on the pins in 93, and can be used in 94.
  - expect:
      node: [1, 0, 0]
      port: x+
      vc: 4
      flits: [x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x]
      at: [
        16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 95, 96, 97, 98, 99, 100, 101,
        102, 103, 104,
      ]
