# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the pins after a reset
description: Each output keeps its last flit, which has every bit set, until reset clears it.
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [1, 1], to: [2, 1], data: [0xff] }
  - send: { from: [1, 1], to: [0, 1], data: [0xff] }
  - send: { from: [1, 1], to: [1, 2], data: [0xff] }
  - send: { from: [1, 1], to: [1, 0], data: [0xff] }
  - send: { from: [1, 1], to: [1, 1], data: [0xff] }
  - run: idle
  - reset: all
  - expect:
      node: [1, 1]
      pins: { xp_data_out: 0, xm_data_out: 0, yp_data_out: 0, ym_data_out: 0, eject_data_out: 0 }
  - expect:
      node: [1, 1]
      pins: { xp_req_out: 0, xm_req_out: 0, yp_req_out: 0, ym_req_out: 0, eject_req_out: 0, inject_ack_out: 0 }
