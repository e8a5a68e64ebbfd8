# yaml-language-server: $schema=../../protocols/vector.schema.json
name: walking ones and zeros through every port
description: >-
  A one walks through the low halves and a zero through the high halves, into and out of each port, and from
  inject to SrIn 0. Data flits pass unchanged (7.3.3), so a stuck or bridged line shows in a payload.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send:
      from: [0, 1]
      to: [2, 1]
      data: &walk [
        0xfffe0001, 0xfffd0002, 0xfffb0004, 0xfff70008, 0xffef0010, 0xffdf0020, 0xffbf0040, 0xff7f0080,
        0xfeff0100, 0xfdff0200, 0xfbff0400, 0xf7ff0800, 0xefff1000, 0xdfff2000, 0xbfff4000, 0x7fff8000,
      ]
  - send: { from: [1, 0], to: [1, 2], data: *walk }
  - run: idle
  - send: { from: [2, 1], to: [0, 1], data: *walk }
  - send: { from: [1, 2], to: [1, 0], data: *walk }
  - send: { from: [1, 1], to: [1, 1], data: *walk }
  - run: idle
  - expect: { node: [2, 1], received: [*walk] }
  - expect: { node: [1, 2], received: [*walk] }
  - expect: { node: [0, 1], received: [*walk] }
  - expect: { node: [1, 0], received: [*walk] }
  - expect: { node: [1, 1], received: [*walk] }
