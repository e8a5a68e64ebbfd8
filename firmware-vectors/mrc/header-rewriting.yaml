# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a header on every link of its way
description: >-
  An offset is decremented as it leaves, keeps its sign, and is stripped at zero (1.3). The tail bit marks the
  last data flit (3.1).
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [0, 0]
steps:
  - send: { from: [2, 0], to: [0, 1], data: [0x11, 0x22] }
  - run: idle
  - expect: { node: [2, 0], port: inject, flits: [0x82, 0x01, 0x11, 0x122] }
  - expect: { node: [2, 0], port: x-, flits: [0x81, 0x01, 0x11, 0x122] }
  - expect: { node: [1, 0], port: x-, flits: [0x80, 0x01, 0x11, 0x122] }
  - expect: { node: [0, 0], port: y+, flits: [0x00, 0x11, 0x122] }
  - expect: { node: [0, 1], port: eject, flits: [0x11, 0x122] }
  - expect: { node: [0, 1], received: [[0x11, 0x22]] }
