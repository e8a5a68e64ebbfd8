# yaml-language-server: $schema=../../protocols/vector.schema.json
name: three cycles straight through
description: >-
  The short circuit of section 7 takes 3 cycles a router (Table 2). SHORTED counts the 4 flits of the request and
  the 2 of the response.
network: { chip: t3e, topology: torus, size: [8, 1, 1], options: { vcTable: time-of-crossing } }
under-test: [2, 0, 0]
timing: model
steps:
  - send: { from: [1, 0, 0], to: [4, 0, 0], data: [5] }
  - run: idle
  - expect:
      node: [1, 0, 0]
      port: x+
      flits: ["0x220000000104080004", 0x100, 0, "0x100000000000000005"]
      at: [16, 17, 18, 19]
  - expect:
      node: [2, 0, 0]
      port: x+
      flits: ["0x220000000104080004", 0x100, 0, "0x100000000000000005"]
      at: [19, 20, 21, 22]
  - expect:
      node: [3, 0, 0]
      port: x+
      flits: ["0x220000000104080004", 0x100, 0, "0x100000000000000005"]
      at: [22, 23, 24, 25]
  - expect: { node: [4, 0, 0], latency: 30 }
  - program: { node: [2, 0, 0], text: "READ SHORTED" }
  - run: idle
  - expect: { node: [2, 0, 0], received: [[6]] }
