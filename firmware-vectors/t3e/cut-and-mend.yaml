# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet waits for a cut link to be mended
description: >-
  MEND is carried out in cycle 55, so the packet moves in 56.
network: { chip: t3e, topology: torus, size: [4, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [1, 0, 0]
timing: model
steps:
  - program: { node: [1, 0, 0], text: "CUT x+" }
  - send: { from: [1, 0, 0], to: [2, 0, 0], data: [1], ordered: true }
  - run: 50
  - expect: { node: [1, 0, 0], port: x+, flits: [] }
  - program: { node: [1, 0, 0], text: "MEND x+" }
  - run: idle
  - expect:
      node: [1, 0, 0]
      port: x+
      flits: ["0x220000000104000002", 0x100, 0, "0x100000000000000001"]
      at: [57, 58, 59, 60]
  - expect: { node: [2, 0, 0], received: [[1]] }
