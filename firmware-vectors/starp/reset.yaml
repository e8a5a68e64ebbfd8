# yaml-language-server: $schema=../../protocols/vector.schema.json
name: reset with a packet inside
description: >-
  By the Reset section of docs/starp.md, one cycle of reset drops the waiting packet, the tokens, the test
  mode and the node's address.
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - program:
      node: [0, 0]
      text: |
        ROUT 321  // this node is (2,1)
        ROUT 602  // Host_set: along y, where y- has no token
  - inject: { node: [0, 0], flits: [0x20102, 0x0400, 0xa001, 0xa002, 0x1a003] }
  - run: 20
  - expect: { node: [0, 0], pins: { loopback: 1, inject_ack: 1, xp_data_oe: 1, yp_data_oe: 1 } }

  - drive: { node: [0, 0], pins: { reset: 1 } }
  - run: 1
  - drive: { node: [0, 0], pins: { reset: release } }
  - expect: { node: [0, 0], pins: { loopback: 0, inject_ack: 0, xp_data_oe: 0, yp_data_oe: 0 } }
  - expect: { node: [0, 0], pins: { ym_te_oe: 1, ym_te_out: 0 } } # y- has nothing left to send

  - program: { node: [0, 0], text: ROUT 2ff }
  - inject: { node: [0, 0], flits: [0x20000, 0x0400, 0xb001, 0x1b002] } # for (0,0)
  - inject: { node: [0, 0], flits: [0x20100, 0x0400, 0xc001, 0x1c002] } # y- is free again
  - run: idle
  - expect: { node: [0, 0], received: [[0xb002b001]] }
  - expect: { node: [0, 0], port: y-, flits: [0x20100, 0x0400, 0xc001, 0x1c002] }
