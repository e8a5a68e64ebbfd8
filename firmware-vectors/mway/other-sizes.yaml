# yaml-language-server: $schema=../../protocols/vector.schema.json
name: three buffers of three flits, in five dimensions
description: >-
  A router with other parameters. Its first buffer is 2 and holds three flits, and the fifth dimension is way
  9, after five processors and four dimensions.
network: { chip: mway, topology: mesh, size: [2, 2, 2, 2, 2], options: { buffers: 3, depth: 3, processors: 5 } }
under-test: 0,0,0,0,0/x
timing: model
steps:
  - stall: { node: "0,0,0,0,0/x", port: x+, cycles: 10 }
  - send: { from: [0, 0, 0, 0, 0], to: [1, 0, 0, 0, 1], data: [1, 2, 3, 4] }
  - run: 9
  - expect: { node: [0, 0, 0, 0, 0], port: inject, flits: [0x200000000000000000000010000000100, 1, 2] }
  - expect: { node: "0,0,0,0,0/x", pins: { hi_oe: 1, hi_buf_out: 2, hi_way_out: 9 } }
  - run: idle
  - expect: { node: [1, 0, 0, 0, 1], received: [[1, 2, 3, 4]] }
