# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back chip counts the flits of each output
description: >-
  Output n carries n + 1 flits, and the host gets all 21. FLITS5 starts 2 short of wrapping round. The raw packets
  are of a kind that hosts drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
steps:
  - program: { node: [0, 0, 0], text: "WRITE FLITS5 0xffffffe" }
  - inject: { node: [0, 0, 0], flits: ["0x360000000001100000"] }
  - inject: { node: [0, 0, 0], flits: ["0x260000000002200000", "0x100000000000000000"] }
  - inject: { node: [0, 0, 0], flits: ["0x260000000003300000", 0, "0x100000000000000001"] }
  - inject: { node: [0, 0, 0], flits: ["0x260000000004400000", 0, 1, "0x100000000000000002"] }
  - inject: { node: [0, 0, 0], flits: ["0x260000000005500000", 0, 1, 2, "0x100000000000000003"] }
  - inject: { node: [0, 0, 0], flits: ["0x260000000006600000", 0, 1, 2, 3, "0x100000000000000004"] }
  - run: idle
  - program:
      node: [0, 0, 0]
      text: |
        READ FLITS0
        READ FLITS1
        READ FLITS2
        READ FLITS3
        READ FLITS4
        READ FLITS5
        READ FLITS6
        READ ADAPTED
        READ SHORTED
        READ DAMAGED
        READ DISCARDED
  - run: idle
  - expect: { node: [0, 0, 0], received: [[1], [2], [3], [4], [5], [4], [21], [0], [0], [0], [0]] }
