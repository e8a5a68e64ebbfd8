# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a stall on each of the four ports
description: >-
  As in section 7.5.1, a sender that sees Ack lowers Req. The packet backs up through the router until the
  opposite port raises Ack too, and arrives whole after the stall.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: x+, cycles: 30 }
  - send: { from: [0, 1], to: [2, 1], data: [0xa002a001, 0xa004a003, 0xa006a005] }
  - run: 20
  - expect: { node: [1, 1], port: x+, flits: [] }
  - expect: { node: [1, 1], pins: { xp_data_oe: 1, xp_ra_out: 0, xm_data_oe: 0, xm_ra_out: 1 } }
  - run: idle
  - expect: { node: [2, 1], received: [[0xa002a001, 0xa004a003, 0xa006a005]] }

  - stall: { node: [1, 1], port: x-, cycles: 30 }
  - send: { from: [2, 1], to: [0, 1], data: [0xb002b001, 0xb004b003, 0xb006b005] }
  - run: 20
  - expect: { node: [1, 1], port: x-, flits: [] }
  - expect: { node: [1, 1], pins: { xm_data_oe: 1, xm_ra_out: 0, xp_data_oe: 0, xp_ra_out: 1 } }
  - run: idle
  - expect: { node: [0, 1], received: [[0xb002b001, 0xb004b003, 0xb006b005]] }

  - stall: { node: [1, 1], port: y+, cycles: 30 }
  - send: { from: [1, 0], to: [1, 2], data: [0xc002c001, 0xc004c003, 0xc006c005] }
  - run: 20
  - expect: { node: [1, 1], port: y+, flits: [] }
  - expect: { node: [1, 1], pins: { yp_data_oe: 1, yp_ra_out: 0, ym_data_oe: 0, ym_ra_out: 1 } }
  - run: idle
  - expect: { node: [1, 2], received: [[0xc002c001, 0xc004c003, 0xc006c005]] }

  - stall: { node: [1, 1], port: y-, cycles: 30 }
  - send: { from: [1, 2], to: [1, 0], data: [0xd002d001, 0xd004d003, 0xd006d005] }
  - run: 20
  - expect: { node: [1, 1], port: y-, flits: [] }
  - expect: { node: [1, 1], pins: { ym_data_oe: 1, ym_ra_out: 0, yp_data_oe: 0, yp_ra_out: 1 } }
  - run: idle
  - expect: { node: [1, 0], received: [[0xd002d001, 0xd004d003, 0xd006d005]] }
