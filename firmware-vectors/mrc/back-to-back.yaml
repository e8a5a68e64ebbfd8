# yaml-language-server: $schema=../../protocols/vector.schema.json
name: short and equal packets, back to back
description: >-
  With two-phase signalling (3.7) only the request tells equal flits apart. A flow keeps its order, and every
  header is decremented once.
network: { chip: mrc, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - send: { from: [1, 0], to: [1, 2], data: [0x01] }
  - send: { from: [1, 0], to: [1, 2], data: [0x01] }
  - send: { from: [1, 0], to: [1, 2], data: [0x02] }
  - send: { from: [1, 0], to: [1, 2], data: [0x01, 0x01, 0x01] }
  - send: { from: [0, 1], to: [1, 1], data: [0x0a] }
  - send: { from: [0, 1], to: [1, 1], data: [0x0b] }
  - send: { from: [0, 1], to: [1, 1], data: [0x0c] }
  - run: idle
  - expect: { node: [1, 1], port: y+, flits: [0x00, 0x101, 0x00, 0x101, 0x00, 0x102, 0x00, 0x01, 0x01, 0x101] }
  - expect: { node: [1, 2], received: [[0x01], [0x01], [0x02], [0x01, 0x01, 0x01]] }
  - expect: { node: [1, 1], received: [[0x0a], [0x0b], [0x0c]] }
