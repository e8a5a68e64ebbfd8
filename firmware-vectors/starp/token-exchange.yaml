# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the pins of a port that takes the token and gives it back
description: >-
  Port x- goes once round the four states of section 3.4.1. It drives TE only in No_token and With_token_req
  (7.5.1), and asks two cycles before its header is due on the channel (7.5.2).
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [1, 1], to: [0, 1], data: [0xa002a001] }
  - expect: { node: [1, 1], pins: { xm_data_oe: 0, xm_te_oe: 1, xm_te_out: 0 } } # No_token
  - run: 1
  - expect: { node: [1, 1], pins: { xm_data_oe: 0, xm_te_oe: 1, xm_te_out: 1 } } # No_token, asking
  - run: 1
  - expect: { node: [1, 1], pins: { xm_data_oe: 0, xm_te_oe: 0, xm_ra_out: 0 } } # No_token_req
  - run: 1
  - expect: { node: [1, 1], pins: { xm_data_oe: 1, xm_te_oe: 0, xm_ra_out: 1, xm_data_out: 0x20100 } } # With_token
  - run: idle

  - send: { from: [0, 1], to: [1, 1], data: [0xb002b001] }
  - run: 1
  - expect: { node: [1, 1], pins: { xm_data_oe: 1, xm_te_oe: 0, xm_ra_out: 0 } } # With_token, being asked
  - run: 1
  - expect: { node: [1, 1], pins: { xm_data_oe: 1, xm_te_oe: 1, xm_te_out: 0 } } # With_token_req, granting
  - run: 1
  - expect: { node: [1, 1], pins: { xm_data_oe: 0, xm_te_oe: 1, xm_te_out: 0 } } # No_token
  - run: idle
  - expect: { node: [1, 1], received: [[0xb002b001]] }
