# yaml-language-server: $schema=../../protocols/vector.schema.json
name: reset, and the program that sets a router up
description: >-
  Reset drops the packet that the router holds and disables it. It takes the next only after the whole
  program.
network: { chip: mway, topology: mesh, size: [3, 3] }
under-test: 0,1/x
timing: model
steps:
  - stall: { node: [1, 1], port: eject, cycles: 10 }
  - inject: { node: [0, 1], flits: [0x200000000000000000000000000010100, 0x10000000000000000000000000000dead] }
  - run: 5
  - expect: { node: "0,1/x", pins: { lo_free_out: 0x70 } }
  - drive: { node: "0,1/x", pins: { reset: 1 } }
  - run: 1
  - drive: { node: "0,1/x", pins: { reset: release } }
  - send: { from: [0, 1], to: [1, 2], data: [0xa1] }
  - send: { from: [2, 1], to: [0, 0], data: [0xb1] }
  - run: 20
  - expect: { node: "0,1/x", pins: { lo_free_out: 0, hi_free_out: 0, lo_oe: 0, hi_oe: 0 } }
  - program:
      node: 0,1/x
      text: |
        PLACE0 020100  // x: from channel 0 to channel 1, of 0 to 2
        WAYS0 0201     // x+ is way 1 and x- way 2
        PLACE1 020101  // y: both channels are at 1
        WAYS1 0403
        SIDES 0201
        CLASSES 00000F // four low buffers
        MODE 8         // DOR on a mesh
  - run: 6
  - expect: { node: "0,1/x", pins: { lo_free_out: 0, hi_free_out: 0 } }
  - run: 1
  - expect: { node: "0,1/x", pins: { lo_free_out: 0xf0, hi_free_out: 0xf00 } }
  - run: idle
  - expect: { node: [1, 1], received: [] }
  - expect: { node: [1, 2], received: [[0xa1]] }
  - expect: { node: [0, 0], received: [[0xb1]] }
