# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a way's buffers take its turns in order
description: >-
  Three packets wait in buffers 3, 2 and 1. The buffer arbitrator starts at 0, so they leave as
  1, 2, 3, a flit each.
network: { chip: mway, topology: mesh, size: [2] }
under-test: 0/x
timing: model
steps:
  - stall: { node: [1], port: eject, cycles: 20 }
  - send: { from: [0], to: [1], data: [0xa1] }
  - send: { from: [0], to: [1], data: [0xa2] }
  - send: { from: [0], to: [1], data: [0xa3] }
  - run: idle
  - expect: { node: 0/x, port: x+, vc: 1, flits: [&header 0x200000000000000000000000000000100, &third 0x1000000000000000000000000000000a3] }
  - expect: { node: 0/x, port: x+, flits: [*header, *header, *header, *third, 0x1000000000000000000000000000000a2, 0x1000000000000000000000000000000a1] }
