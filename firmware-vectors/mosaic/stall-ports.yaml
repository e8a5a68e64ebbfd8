# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a blocked header on each of the four ports
description: >-
  Flits move only with an acknowledge (2.1). The output holds the header's first symbol, and the input's
  acknowledge falls. The first silicon failed here.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: x+, cycles: 30 }
  - send: { from: [0, 1], to: [2, 1], data: [0x1be4, 0x2d78] }
  - run: 20
  - expect: { node: [1, 1], port: x+, flits: [] }
  - expect: { node: [1, 1], pins: { xp_data_out: 4, xm_ack_out: 0 } }
  - run: idle
  - expect: { node: [2, 1], received: [[0x1be4, 0x2d78]] }

  - stall: { node: [1, 1], port: x-, cycles: 30 }
  - send: { from: [2, 1], to: [0, 1], data: [0xe41b, 0x2d78] }
  - run: 20
  - expect: { node: [1, 1], port: x-, flits: [] }
  - expect: { node: [1, 1], pins: { xm_data_out: 4, xp_ack_out: 0 } }
  - run: idle
  - expect: { node: [0, 1], received: [[0xe41b, 0x2d78]] }

  - stall: { node: [1, 1], port: y+, cycles: 30 }
  - send: { from: [1, 0], to: [1, 2], data: [0x4eb1, 0x2d78] }
  - run: 20
  - expect: { node: [1, 1], port: y+, flits: [] }
  - expect: { node: [1, 1], pins: { yp_data_out: 4, ym_ack_out: 0 } }
  - run: idle
  - expect: { node: [1, 2], received: [[0x4eb1, 0x2d78]] }

  - stall: { node: [1, 1], port: y-, cycles: 30 }
  - send: { from: [1, 2], to: [1, 0], data: [0xb14e, 0x2d78] }
  - run: 20
  - expect: { node: [1, 1], port: y-, flits: [] }
  - expect: { node: [1, 1], pins: { ym_data_out: 4, yp_ack_out: 0 } }
  - run: idle
  - expect: { node: [1, 0], received: [[0xb14e, 0x2d78]] }
