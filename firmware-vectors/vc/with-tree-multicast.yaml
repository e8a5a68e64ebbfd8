# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a tree multicast reaches each destination once
description: >-
  The dimension-order routes part at node 1,1 (4.5.2), which gets no copy itself.
network: { chip: vc, topology: mesh, size: [3, 3], options: { multicast: tree, switching: cut-through } }
under-test: [1, 1]
steps:
  - send: { from: [0, 1], to: [[2, 1], [1, 2]], data: [0x5, 0x6] }
  - run: idle
  - expect: { node: [2, 1], received: [[0x5, 0x6]] }
  - expect: { node: [1, 2], received: [[0x5, 0x6]] }
  - expect: { node: [1, 1], port: eject, flits: [] }
