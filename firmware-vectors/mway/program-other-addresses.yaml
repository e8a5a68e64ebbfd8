# yaml-language-server: $schema=../../protocols/vector.schema.json
name: writes to other addresses are ignored
description: >-
  Each address differs from that of a register in one bit. 14 and 28 would be dimensions that the router does
  not have.
network: { chip: mway, topology: mesh, size: [3] }
under-test: 0/x
timing: model
steps:
  - program: { node: "0/x", text: "03 FFFFFF\n04 FFFFFF\n09 FFFFFF\n14 FFFFFF\n18 FFFFFF\n24 FFFFFF\n28 FFFFFF\n30 FFFFFF" }
  - run: 8
  - expect: { node: 0/x, pins: { lo_free_out: 0xf0, hi_free_out: 0xf00 } }
  - send: { from: [0], to: [2], data: [0xa1] }
  - run: 2
  - expect: { node: "0/x", pins: { hi_oe: 1, hi_way_out: 1, hi_class_out: 7, hi_buf_out: 3 } }
  - run: idle
  - expect: { node: [2], received: [[0xa1]] }
