# yaml-language-server: $schema=../../protocols/vector.schema.json
name: five-bit flits carry every digit through every port
description: >-
  Digits 4 to 7 are data at this width, and must not be taken for the three-bit alphabet's control symbols.
network: { chip: mosaic, topology: mesh, size: [3, 3], options: { flitBits: 5 } }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [2, 1], data: &walk [0x3210, 0x7654, 0xba98, 0xfedc, 0xf0f0, 0xa5a5] }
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
