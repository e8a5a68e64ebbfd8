# yaml-language-server: $schema=../../protocols/vector.schema.json
name: PLACE tells a router where its channels are
description: >-
  Told that its hi channel is 2, the router hands a packet for 2 to the processor of channel 1.
network: { chip: mway, topology: mesh, size: [3] }
under-test: 0/x
timing: model
steps:
  - program: { node: "0/x", text: PLACE0 020200 }
  - run: 1
  - send: { from: [0], to: [2], data: [0xa1] }
  - run: 2
  - expect: { node: "0/x", pins: { hi_oe: 1, hi_way_out: 0, hi_class_out: 7 } }
  - run: idle
  - expect: { node: [1], received: [[0xa1]] }
  - expect: { node: [2], received: [] }
