# yaml-language-server: $schema=../../protocols/vector.schema.json
name: ADAPTIVE leaves the deterministic buffer to DOR
description: >-
  All of x+ is held, and the adaptive buffers of y+. The header for 2,1 may not use the free one, so it waits
  until y+ drains.
network: { chip: mway, topology: mesh, size: [3, 3], options: { routing: adaptive } }
under-test: 0,0/x
steps:
  - stall: { node: [2, 0], port: eject, cycles: 100 }
  - stall: { node: [1, 1], port: eject, cycles: 50 }
  - send: { from: [1, 0], to: [2, 0], data: [0xb1] }
  - send: { from: [1, 0], to: [2, 0], data: [0xb2] }
  - send: { from: [1, 0], to: [2, 0], data: [0xb3] }
  - send: { from: [1, 0], to: [2, 0], data: [0xb4] }
  - send: { from: [1, 0], to: [1, 1], data: [0xc1] }
  - send: { from: [1, 0], to: [1, 1], data: [0xc2] }
  - send: { from: [1, 0], to: [1, 1], data: [0xc3] }
  - run: 30
  - send: { from: [0, 0], to: [2, 1], data: [0xa1] }
  - run: 15
  - expect: { node: "1,0/y", pins: { lo_free_out: 0x1000 } }
  - expect: { node: "0,0/x", pins: { lo_free_out: 0x70, hi_pri_out: 0, hi_oe: 0 } }
  - expect: { node: "0,0/x", port: x+, flits: [] }
  - run: 40
  - expect: { node: [2, 1], received: [[0xa1]] }
  - expect: { node: "1,0/x", port: x+, flits: [] }
  - run: idle
