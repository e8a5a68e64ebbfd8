# yaml-language-server: $schema=../../protocols/vector.schema.json
name: set token reaches each port
description: >-
  The operand's pairs are S, W, E and N from the top (7.6.1), and 11 gives the token. A port shows that it
  holds the token by driving its channel.
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - expect: { node: [0, 0], pins: { ym_data_oe: 0, xm_data_oe: 0, xp_data_oe: 1, yp_data_oe: 1 } } # as booted
  - program: { node: [0, 0], text: ROUT 2c0 }
  - run: 1
  - expect: { node: [0, 0], pins: { ym_data_oe: 1, xm_data_oe: 0, xp_data_oe: 0, yp_data_oe: 0 } }
  - program: { node: [0, 0], text: ROUT 230 }
  - run: 1
  - expect: { node: [0, 0], pins: { ym_data_oe: 0, xm_data_oe: 1, xp_data_oe: 0, yp_data_oe: 0 } }
  - program: { node: [0, 0], text: ROUT 20c }
  - run: 1
  - expect: { node: [0, 0], pins: { ym_data_oe: 0, xm_data_oe: 0, xp_data_oe: 1, yp_data_oe: 0 } }
  - program: { node: [0, 0], text: ROUT 203 }
  - run: 1
  - expect: { node: [0, 0], pins: { ym_data_oe: 0, xm_data_oe: 0, xp_data_oe: 0, yp_data_oe: 1 } }
  - program: { node: [0, 0], text: ROUT 266 } # 01 and 10 give no token
  - run: 1
  - expect: { node: [0, 0], pins: { ym_data_oe: 0, xm_data_oe: 0, xp_data_oe: 0, yp_data_oe: 0 } }

  - program: { node: [0, 0], text: ROUT 2ff }
  - inject: { node: [0, 0], flits: [0x20001, 0x0400, 0xa001, 0x1a002] }
  - run: idle
  - expect: { node: [0, 0], port: x-, flits: [0x20001, 0x0400, 0xa001, 0x1a002] }
