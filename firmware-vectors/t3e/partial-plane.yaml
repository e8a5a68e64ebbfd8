# yaml-language-server: $schema=../../protocols/vector.schema.json
name: two nodes of a partial plane talk through the plane above
description: >-
  Plane 0 lacks the nodes between them, so the route is an initial hop z+, then x+ twice, then z- (2.3).
network:
  chip: t3e
  topology: torus
  size: [4, 1, 3]
  options: { vcTable: time-of-crossing, deadNodes: [[1, 0, 0], [3, 0, 0]] }
under-test: [0, 0, 0]
timing: model
steps:
  - send: { from: [0, 0, 0], to: [2, 0, 0], data: [8] }
  - run: idle
  - expect:
      node: [0, 0, 0]
      port: z+
      flits: ["0x220000000004540002", 0x100, 0, "0x100000000000000008"]
      at: [16, 17, 18, 19]
  - expect:
      node: [2, 0, 1]
      port: z-
      flits: ["0x220000000004540002", 0x100, 0, "0x100000000000000008"]
      at: [31, 32, 33, 34]
  - expect: { node: [2, 0, 0], received: [[8]] }
