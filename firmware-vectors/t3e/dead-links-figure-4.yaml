# yaml-language-server: $schema=../../protocols/vector.schema.json
name: an initial hop gets round two dead links of one ring
description: >-
  As in Figure 4, the route uses both x+ and x-: it steps into the next y ring and back.
network:
  chip: t3e
  topology: torus
  size: [4, 4, 1]
  options: { vcTable: time-of-crossing, deadLinks: [{ node: [1, 1, 0], port: y+ }, { node: [1, 3, 0], port: y+ }] }
under-test: [1, 1, 0]
timing: model
steps:
  - send: { from: [1, 1, 0], to: [1, 2, 0], data: [6] }
  - run: idle
  - expect:
      node: [1, 1, 0]
      port: x+
      flits: ["0x220000000504110021", 0x100, 0, "0x100000000000000006"]
      at: [16, 17, 18, 19]
  - expect:
      node: [2, 2, 0]
      port: x-
      vc: 0
      flits: ["0x220000000504110021", 0x100, 0, "0x100000000000000006"]
      at: [28, 29, 30, 31]
  - expect: { node: [1, 2, 0], received: [[6]] }
