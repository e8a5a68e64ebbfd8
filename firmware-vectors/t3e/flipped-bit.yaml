# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a flipped bit is detected on the way and corrected at the end
description: >-
  The first link inverts bit 5 of the address. Node 2 counts it and passes it on, and node 3 mends it (9).
network: { chip: t3e, topology: torus, size: [5, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [3, 0, 0]
steps:
  - program: { node: [1, 0, 0], text: "FLIP x+ 5" }
  - send: { from: [1, 0, 0], to: [3, 0, 0], data: [5] }
  - run: idle
  - expect: { node: [2, 0, 0], port: x+, flits: ["0x220000000104080003", 0x120, 0, "0x100000000000000005"] }
  - expect: { node: [3, 0, 0], port: eject, flits: ["0x220000000104080003", 0x100, 0, "0x100000000000000005"] }
  - expect: { node: [3, 0, 0], address: 0x100, words: [5] }
  - program:
      node: [1, 0, 0]
      text: |
        READ DAMAGED
        READ DAMAGED 1
        READ DAMAGED 2
  - run: idle
  - expect: { node: [1, 0, 0], received: [[0], [1], [1]] }
  - expect: { node: [3, 0, 0], received: [[5]] }
