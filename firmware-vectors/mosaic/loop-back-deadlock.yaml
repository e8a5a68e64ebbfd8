# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back twice round one port deadlocks
description: >-
  The header comes back with an offset of 1 and asks for the output that its own body holds. Three symbols fit
  in the track.
network: { chip: mosaic, topology: mesh, size: [1, 1], loopback: true }
under-test: [0, 0]
steps:
  - send: { from: [0, 0], to: [0, 0], data: [0x1be4], offset: [2, 0] }
  - run: deadlock
  - expect: { node: [0, 0], port: x+, flits: [1, 5, 4] } # 1 + .
  - expect: { node: [0, 0], received: [] }
