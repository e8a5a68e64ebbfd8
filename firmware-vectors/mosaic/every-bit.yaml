# yaml-language-server: $schema=../../protocols/vector.schema.json
name: every data bit at 0 and 1 through every port
description: >-
  Body digits pass unchanged, held and alternating, so a stuck or bridged line shows in a payload. Headers and
  tails raise the control bit.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [2, 1], data: &walk [0x0000, 0xffff, 0x5555, 0xaaaa, 0x1be4, 0xe41b, 0xcccc, 0x9999] }
  - send: { from: [2, 1], to: [0, 1], data: *walk }
  - send: { from: [1, 0], to: [1, 2], data: *walk }
  - send: { from: [1, 2], to: [1, 0], data: *walk }
  - send: { from: [1, 1], to: [1, 1], data: *walk }
  - run: idle
  - expect: { node: [2, 1], received: [*walk] }
  - expect: { node: [0, 1], received: [*walk] }
  - expect: { node: [1, 2], received: [*walk] }
  - expect: { node: [1, 0], received: [*walk] }
  - expect: { node: [1, 1], received: [*walk] }
