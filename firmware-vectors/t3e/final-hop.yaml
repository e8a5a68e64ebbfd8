# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a final hop goes by the z+ neighbour
description: >-
  The packet is addressed to the node above its destination, so it passes through the destination and comes back
  (2.2, 2.3).
network: { chip: t3e, topology: torus, size: [4, 1, 4], options: { vcTable: time-of-crossing } }
under-test: [1, 0, 2]
timing: model
steps:
  - send: { from: [0, 0, 0], to: [1, 0, 1], data: [4], final: true }
  - run: idle
  - expect:
      node: [1, 0, 2]
      port: z-
      flits: ["0x220000000004802001", 0x100, 0, "0x100000000000000004"]
      at: [31, 32, 33, 34]
  - expect: { node: [1, 0, 2], port: eject, flits: [] }
  - expect: { node: [1, 0, 1], received: [[4]] }
