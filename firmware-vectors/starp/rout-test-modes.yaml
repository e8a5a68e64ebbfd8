# yaml-language-server: $schema=../../protocols/vector.schema.json
name: SW_set, Host_set and their resets
description: >-
  Presets replace Rx and Ry (7.6.1), so packets addressed to the chip itself tour two ports each. Loop-back
  lasts until both modes are off (7.8.1).
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - program:
      node: [0, 0]
      text: |
        ROUT 2ff
        ROUT 448  // SW_set: x+ routes along y, y- along x, the others to the host
        ROUT 601  // Host_set: along x
  - inject: { node: [0, 0], flits: &a [0x28080, 0x0400, 0xa001, 0x1a002] } # x+, y+, host
  - run: idle
  - program: { node: [0, 0], text: ROUT 602 } # Host_set: along y
  - inject: { node: [0, 0], flits: &b [0x20000, 0x0400, 0xb001, 0x1b002] } # y-, x-, host
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: *a }
  - expect: { node: [0, 0], port: y+, flits: *a }
  - expect: { node: [0, 0], port: x-, flits: *b }

  - program: { node: [0, 0], text: ROUT 700 } # Host_reset
  - inject: { node: [0, 0], flits: [0x20000, 0x0400, 0xc001, 0x1c002] } # straight to the host
  - run: idle
  - expect: { node: [0, 0], port: y-, flits: *b }
  - expect: { node: [0, 0], pins: { loopback: 1 } }

  - program: { node: [0, 0], text: ROUT 500 } # SW_reset
  - inject: { node: [0, 0], flits: [0x28100, 0x0400, 0xd001, 0x1d002] } # out of y+, for good
  - run: idle
  - expect: { node: [0, 0], pins: { loopback: 0 } }
  - expect: { node: [0, 0], port: y+, flits: [0x28080, 0x0400, 0xa001, 0x1a002, 0x28100, 0x0400, 0xd001, 0x1d002] }
  - expect: { node: [0, 0], received: [[0xa002a001], [0xb002b001], [0xc002c001]] }
