# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a packet waits for its class while others pass
description: >-
  Three packets need the low class, which has two buffers. The third waits though two high ones are free, and
  a packet that may use any class takes one.
network: { chip: mway, topology: torus, size: [8] }
under-test: 1/x
timing: model
steps:
  - stall: { node: 1/x, port: x+, cycles: 40 }
  - send: { from: [1], to: [4], data: [0xa1] }
  - send: { from: [1], to: [4], data: [0xa2] }
  - send: { from: [1], to: [4], data: [0xa3] }
  - run: 20
  - expect: { node: 1/x, pins: { lo_free_out: 0xc0 } }
  - send: { from: [1], to: [3], data: [0xb1], buffer: 1 }
  - run: 10
  - expect: { node: 1/x, pins: { lo_free_out: 0x40 } }
  - expect: { node: [1], port: inject, vc: 0, flits: [&header 0x200000000000000000000000000000400, 0x1000000000000000000000000000000a1, *header, 0x1000000000000000000000000000000a2] }
  - run: idle
  - expect: { node: 1/x, port: x+, vc: 3, flits: [0x200000000000000000000000000000300, 0x1000000000000000000000000000000b1] }
  - expect: { node: 1/x, port: x+, vc: 2, flits: [] }
