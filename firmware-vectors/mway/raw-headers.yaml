# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a lone flit, and a header with its spare bits set
description: >-
  A flit with both tag bits frees its buffer as it leaves. The bits that are neither processor nor coordinate
  are carried and ignored.
network: { chip: mway, topology: mesh, size: [2] }
under-test: 0/x
steps:
  - inject: { node: [0], flits: [&lone 0x300000000000000000000000000000100] }
  - run: idle
  - expect: { node: 0/x, pins: { lo_free_out: 0xf0 } }
  - inject: { node: [0], flits: [&spare 0x2ffffffffffffffffffffff00000001e0, 0x1000000000000000000000000000000a1] }
  - run: idle
  - expect: { node: 0/x, port: x+, vc: 3, flits: [*lone, *spare, 0x1000000000000000000000000000000a1] }
