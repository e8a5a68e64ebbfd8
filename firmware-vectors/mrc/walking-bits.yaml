# yaml-language-server: $schema=../../protocols/vector.schema.json
name: walking ones and zeros through every port
description: >-
  Data flits pass unchanged, so a stuck or bridged line shows in a payload. Bit 8 is high on the tail alone.
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send:
      from: [0, 1]
      to: [2, 1]
      data: &walk [0x01, 0x02, 0x04, 0x08, 0x10, 0x20, 0x40, 0x80, 0xfe, 0xfd, 0xfb, 0xf7, 0xef, 0xdf, 0xbf, 0x7f]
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
