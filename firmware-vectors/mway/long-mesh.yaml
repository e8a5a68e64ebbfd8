# yaml-language-server: $schema=../../protocols/vector.schema.json
name: coordinates up to 255
description: >-
  Every bit of a coordinate counts: each destination on the + side differs from channel 128 in one bit, and 0
  differs from it in the top one.
network: { chip: mway, topology: mesh, size: [256] }
under-test: 127/x
steps:
  - send: { from: [127], to: [129], data: [0] }
  - send: { from: [127], to: [130], data: [1] }
  - send: { from: [127], to: [132], data: [2] }
  - send: { from: [127], to: [136], data: [3] }
  - send: { from: [127], to: [144], data: [4] }
  - send: { from: [127], to: [160], data: [5] }
  - send: { from: [127], to: [192], data: [6] }
  - send: { from: [128], to: [0], data: [7] }
  - run: idle
  - expect: { node: [129], received: [[0]] }
  - expect: { node: [130], received: [[1]] }
  - expect: { node: [132], received: [[2]] }
  - expect: { node: [136], received: [[3]] }
  - expect: { node: [144], received: [[4]] }
  - expect: { node: [160], received: [[5]] }
  - expect: { node: [192], received: [[6]] }
  - expect: { node: [0], received: [[7]] }
  # No route from 127 leads to 0 through this router, so the packet is handed over, and comes back.
  - send: { from: [127], to: [0], data: [8], way: x+ }
  - run: idle
  - expect: { node: [0], received: [[7], [8]] }
