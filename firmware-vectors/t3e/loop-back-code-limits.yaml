# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back chip mends a kind bit, but not two bits
description: >-
  The pins of x+ are driven with a one-flit packet and its check bits: first with bit 64 wrong, then with bits 40
  and 41, which leave the parity right.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
timing: model
steps:
  - drive: { node: [0, 0, 0], pins: { xp_valid_in: 1, xp_check_in: 0x9b, xp_flit_in: "0x370000000001000000" } }
  - run: 1
  - drive: { node: [0, 0, 0], pins: { xp_flit_in: "0x360000030001000000" } }
  - run: 1
  - drive: { node: [0, 0, 0], pins: { xp_valid_in: release, xp_check_in: release, xp_flit_in: release } }
  - run: 20
  - expect: { node: [0, 0, 0], port: eject, flits: ["0x360000000001000000", "0x360000030001000000"], at: [15, 16] }
  - program: { node: [0, 0, 0], text: "READ DAMAGED" }
  - run: 20
  - expect: { node: [0, 0, 0], received: [[1]] }
