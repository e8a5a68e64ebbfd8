# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back of a maintenance write through each port
description: >-
  The deltas go x, y, z, then x, y, z again, and each hop takes one off and 3 cycles (8).
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
timing: model
steps:
  - program:
      node: [0, 0, 0]
      text: |
        WRITE VC_PLUS 0xabcdef 1,1,1,-1,-1,-1
        WAIT 30
        READ VC_PLUS
  - run: idle
  - expect: { node: [0, 0, 0], port: x+, vc: 6, flits: ["0x3001fff10100abcdef"], at: [9] }
  - expect: { node: [0, 0, 0], port: y+, vc: 6, flits: ["0x3001fff10000abcdef"], at: [12] }
  - expect: { node: [0, 0, 0], port: z+, vc: 6, flits: ["0x3001fff00000abcdef"], at: [15] }
  - expect: { node: [0, 0, 0], port: x-, vc: 6, flits: ["0x3001ff000000abcdef"], at: [18] }
  - expect: { node: [0, 0, 0], port: y-, vc: 6, flits: ["0x3001f0000000abcdef"], at: [21] }
  - expect: { node: [0, 0, 0], port: z-, vc: 6, flits: ["0x300100000000abcdef"], at: [24] }
  - expect: { node: [0, 0, 0], received: [[0xabcdef]] }
