# yaml-language-server: $schema=../../protocols/vector.schema.json
name: whole laps pass the dateline on VC0
description: >-
  Nine hops from coordinate 3 reach 0 three times, with 8, 4 and 0 to go. The packet keeps VC0 in x, and makes the
  first of its two laps in y on VC1 (3.5). It has no data, so it is too short to meet its own tail.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [0, 0]
steps:
  - send: { from: [3, 0], to: [0, 0], data: [], offset: [9, 8] }
  - run: idle
  - expect: { node: [0, 0], port: x+, vc: 0, flits: [7, 8, 0, 3, 8, 0] }
  - expect: { node: [0, 0], port: y+, vc: 1, flits: [7, 0] }
  - expect: { node: [0, 0], port: y+, vc: 0, flits: [3, 0] }
  - expect: { node: [0, 0], received: [[]] }
