# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a looped-back packet waits for a withheld token
description: >-
  This is the contention test of section 7.8.1. Five flits just fill the two FIFOs and the latch, which leaves
  the host free to issue the instruction that returns the token.
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - program:
      node: [0, 0]
      text: |
        ROUT 2f3  // every token but that of x+
        ROUT 400  // SW_set: every port routes to the host
  - inject: { node: [0, 0], flits: &packet [0x20081, 0x0400, 0xa001, 0xa002, 0x1a003] }
  - run: 30
  - expect: { node: [0, 0], port: x+, flits: [] }
  - expect: { node: [0, 0], pins: { xp_data_oe: 0, xp_ra_out: 0, xp_te_oe: 0, inject_ack: 1, loopback: 1 } }
  - program: { node: [0, 0], text: ROUT 2ff }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: *packet }
  - expect: { node: [0, 0], address: 0x400, words: [0xa002a001, 0x0000a003] }
