# yaml-language-server: $schema=../../protocols/vector.schema.json
name: two messages join a queue
description: >-
  The addressed word counts them, and each is stored after the one before.
network: { chip: t3e, topology: torus, size: [4, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [2, 0, 0]
steps:
  - send: { from: [1, 0, 0], to: [2, 0, 0], data: [1, 2, 3, 4, 5, 6, 7, 8], kind: message, address: 0x300 }
  - send:
      from: [1, 0, 0]
      to: [2, 0, 0]
      data: [11, 12, 13, 14, 15, 16, 17, 18]
      kind: message
      address: 0x300
      ordered: true
  - run: idle
  - expect: { node: [2, 0, 0], received: [[1, 2, 3, 4, 5, 6, 7, 8], [11, 12, 13, 14, 15, 16, 17, 18]] }
  - expect: { node: [2, 0, 0], address: 0x300, words: [2, 1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 13, 14, 15, 16, 17, 18] }
