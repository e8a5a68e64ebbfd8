# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a read of a distant register
description: >-
  The reply is handled a cycle after the read, and takes the route that the read carried (8). Node 2,1,0 is the z
  dateline only.
network: { chip: t3e, topology: torus, size: [4, 4, 1], options: { vcTable: time-of-crossing } }
under-test: [2, 1, 0]
timing: model
steps:
  - program: { node: [0, 0, 0], text: "READ WHOAMI 2,1" }
  - run: idle
  - expect: { node: [2, 0, 0], port: y+, vc: 6, flits: ["0x310000000000000ffe"], at: [15] }
  - expect: { node: [2, 1, 0], port: x-, vc: 6, flits: ["0x32000000fff0040012"], at: [19] }
  - expect: { node: [0, 0, 0], received: [[0x40012]] }
