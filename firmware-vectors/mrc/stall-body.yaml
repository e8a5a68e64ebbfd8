# yaml-language-server: $schema=../../protocols/vector.schema.json
name: each port blocks again and again within a packet
description: >-
  Wherever a handshake is held up, no flit may be lost or repeated.
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [2, 1], data: &bytes [0xe1, 0xe2, 0xe3, 0xe4, 0xe5, 0xe6, 0xe7, 0xe8] }
  - send: { from: [2, 1], to: [0, 1], data: *bytes }
  - send: { from: [1, 0], to: [1, 2], data: *bytes }
  - send: { from: [1, 2], to: [1, 0], data: *bytes }
  - run: 25
  - stall: { node: [1, 1], port: x+, cycles: 3 }
  - stall: { node: [1, 1], port: x-, cycles: 3 }
  - stall: { node: [1, 1], port: y+, cycles: 3 }
  - stall: { node: [1, 1], port: y-, cycles: 3 }
  - run: 9
  - stall: { node: [1, 1], port: x+, cycles: 20 }
  - stall: { node: [1, 1], port: x-, cycles: 20 }
  - stall: { node: [1, 1], port: y+, cycles: 20 }
  - stall: { node: [1, 1], port: y-, cycles: 20 }
  - run: 27
  - stall: { node: [1, 1], port: x+, cycles: 41 }
  - stall: { node: [1, 1], port: x-, cycles: 41 }
  - stall: { node: [1, 1], port: y+, cycles: 41 }
  - stall: { node: [1, 1], port: y-, cycles: 41 }
  - run: idle
  - expect: { node: [2, 1], received: [*bytes] }
  - expect: { node: [0, 1], received: [*bytes] }
  - expect: { node: [1, 2], received: [*bytes] }
  - expect: { node: [1, 0], received: [*bytes] }
