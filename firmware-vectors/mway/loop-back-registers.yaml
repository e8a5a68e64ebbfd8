# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back after SIDES and MODE are written
description: >-
  Each side offers its four buffers on the Stat lines of its way, while the router is enabled. Way 8 has no
  lines.
network: { chip: mway, topology: mesh, size: [1], loopback: true }
under-test: 0/x
steps:
  - expect: { node: 0/x, pins: { lo_free_out: 0x000000f0, hi_free_out: 0x00000f00 } }
  - program: { node: 0/x, text: SIDES 0407 }
  - run: 1
  - expect: { node: 0/x, pins: { lo_free_out: 0xf0000000, hi_free_out: 0x000f0000 } }
  - program: { node: 0/x, text: SIDES 1108 }
  - run: 1
  - expect: { node: 0/x, pins: { lo_free_out: 0, hi_free_out: 0 } }
  - program: { node: 0/x, text: "MODE 0\nSIDES 0201" }
  - send: { from: [0], to: [0], data: [0xa1], way: x+ }
  - run: 10
  - expect: { node: 0/x, pins: { lo_free_out: 0, hi_free_out: 0 } }
  - expect: { node: [0], port: inject, flits: [] }
  - program: { node: 0/x, text: MODE 8 }
  - run: idle
  - expect: { node: 0/x, port: x+, flits: [0x200000000000000000000000000000000, 0x1000000000000000000000000000000a1] }
