# yaml-language-server: $schema=../../protocols/vector.schema.json
name: three cycles a hop, with and without the token
description: >-
  Section 7.5.2 hides the token exchange in the 3-cycle fall-through. The + ports boot with the token and the
  - ports without it, yet both packets keep the same times: 3(2 + 1) + 4 - 1 = 12 cycles in all.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [0, 1], to: [2, 1], data: [0xa002a001] }
  - send: { from: [1, 2], to: [1, 0], data: [0xb002b001] }
  - run: idle

  # With the token
  - expect: { node: [0, 1], port: x+, flits: [0x20182, 0x0400, 0xa001, 0x1a002], at: [6, 7, 8, 9] }
  - expect: { node: [1, 1], port: x+, flits: [0x20182, 0x0400, 0xa001, 0x1a002], at: [9, 10, 11, 12] }
  - expect: { node: [2, 1], latency: 12 }

  # Without it
  - expect: { node: [1, 2], port: y-, flits: [0x20001, 0x0400, 0xb001, 0x1b002], at: [6, 7, 8, 9] }
  - expect: { node: [1, 1], port: y-, flits: [0x20001, 0x0400, 0xb001, 0x1b002], at: [9, 10, 11, 12] }
  - expect: { node: [1, 0], latency: 12 }
