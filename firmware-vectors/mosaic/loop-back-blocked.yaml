# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back with eject blocked
description: >-
  The packet is longer than its path, so the acknowledge falls on two looped ports and then on inject.
network: { chip: mosaic, topology: mesh, size: [1, 1], loopback: true }
under-test: [0, 0]
steps:
  - stall: { node: [0, 0], port: eject, cycles: 50 }
  - send: { from: [0, 0], to: [0, 0], data: &words [0x1be4, 0x2d78, 0x936c], offset: [1, 1] }
  - run: 40
  - expect: { node: [0, 0], pins: { ym_ack_out: 0, xm_ack_out: 0, inject_ack_out: 0 } }
  - run: idle
  - stall: { node: [0, 0], port: eject, cycles: 50 }
  - send: { from: [0, 0], to: [0, 0], data: *words, offset: [-1, -1] }
  - run: 40
  - expect: { node: [0, 0], pins: { yp_ack_out: 0, xp_ack_out: 0, inject_ack_out: 0 } }
  - run: idle
  - expect: { node: [0, 0], received: [*words, *words] }
