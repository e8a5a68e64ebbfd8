# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a host that does not acknowledge
description: >-
  Its packet waits for REQ = ACK (3.3) and loses nothing. Traffic for the other outputs passes meanwhile, in a run
  several times as long as it needs.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - stall: { node: [1, 1], port: eject, cycles: 260 }
  - send: { from: [0, 1], to: [1, 1], data: [0xa1, 0xa2, 0xa3] }
  - run: 40
  - send: { from: [1, 0], to: [1, 2], data: [0xb1, 0xb2, 0xb3] }
  - run: 200
  - expect: { node: [1, 2], received: [[0xb1, 0xb2, 0xb3]] }
  - expect: { node: [1, 1], received: [] }
  - run: idle
  - expect: { node: [1, 1], port: eject, flits: [0xa1, 0xa2, 0xa3, 0] }
