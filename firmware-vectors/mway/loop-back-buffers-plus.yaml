# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back through each buffer of x+
description: >-
  Four packets are held in the router together, so they get buffers 3, 2, 1 and 0. Both entries of each hold
  every bit at 0 and at 1.
network: { chip: mway, topology: mesh, size: [1], loopback: true }
under-test: 0/x
timing: model
steps:
  - stall: { node: [0], port: eject, cycles: 30 }
  - send: { from: [0], to: [0], way: x+, buffer: 0, data: [&a 0x55555555555555555555555555555555, *a, &b 0xaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa, *b, 1] }
  - run: 5
  - send: { from: [0], to: [0], way: x+, buffer: 1, data: [*a, *a, *b, *b, 2] }
  - run: 5
  - send: { from: [0], to: [0], way: x+, buffer: 2, data: [*a, *a, *b, *b, 3] }
  - run: 5
  - send: { from: [0], to: [0], way: x+, buffer: 3, data: [*a, *a, *b, *b, 4] }
  - run: 5
  - expect: { node: 0/x, pins: { lo_free_out: 0, lo_full_out: 0xf } }
  - run: idle
  - expect: { node: 0/x, port: x+, vc: 3, flits: [&header 0x200000000000000000000000000000000, *a, *a, *b, *b, 0x100000000000000000000000000000001] }
  - expect: { node: 0/x, port: x+, vc: 2, flits: [*header, *a, *a, *b, *b, 0x100000000000000000000000000000002] }
  - expect: { node: 0/x, port: x+, vc: 1, flits: [*header, *a, *a, *b, *b, 0x100000000000000000000000000000003] }
  - expect: { node: 0/x, port: x+, vc: 0, flits: [*header, *a, *a, *b, *b, 0x100000000000000000000000000000004] }
