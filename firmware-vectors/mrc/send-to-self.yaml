# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet to its own node
description: >-
  Both zero offsets are stripped, and no link carries anything. Zeros in the data are not header flits.
network: { chip: mrc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - send: { from: [0, 0], to: [0, 0], data: [0x00, 0x80, 0x00] }
  - run: idle
  - expect: { node: [0, 0], port: inject, flits: [0x00, 0x00, 0x00, 0x80, 0x100] }
  - expect: { node: [0, 0], port: eject, flits: [0x00, 0x80, 0x100] }
  - expect: { node: [0, 0], port: x+, flits: [] }
  - expect: { node: [0, 0], port: x-, flits: [] }
  - expect: { node: [0, 0], port: y+, flits: [] }
  - expect: { node: [0, 0], port: y-, flits: [] }
  - expect: { node: [0, 0], received: [[0x00, 0x80, 0x00]] }
