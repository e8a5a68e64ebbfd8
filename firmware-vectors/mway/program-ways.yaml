# yaml-language-server: $schema=../../protocols/vector.schema.json
name: WAYS names the ways of a dimension
description: >-
  With y+ and y- swapped, the router sends a packet for 1,2 towards 1,0. The next router turns it round.
network: { chip: mway, topology: mesh, size: [3, 3] }
under-test: 0,1/x
timing: model
steps:
  - program: { node: "0,1/x", text: WAYS1 0304 }
  - run: 1
  - send: { from: [0, 1], to: [1, 2], data: [0xa1] }
  - run: 2
  - expect: { node: "0,1/x", pins: { hi_oe: 1, hi_way_out: 4, hi_class_out: 7 } }
  - run: idle
  - expect: { node: "1,0/y", port: y+, flits: [0x200000000000000000000000000020100, 0x1000000000000000000000000000000a1] }
  - expect: { node: [1, 2], received: [[0xa1]] }
