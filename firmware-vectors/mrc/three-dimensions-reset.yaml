# yaml-language-server: $schema=../../protocols/vector.schema.json
name: reset closes an open connection in a router of three dimensions
description: >-
  A packet without a tail holds the way to the host, and leaves both handshakes at 0. After reset the next flits are
  headers again, so they are stripped.
network: { chip: mrc, topology: mesh, size: [1, 1, 1] }
under-test: [0, 0, 0]
steps:
  - inject: { node: [0, 0, 0], flits: [0x00, 0x00, 0x00, 0x155] }
  - inject: { node: [0, 0, 0], flits: [0x00, 0x00, 0x00, 0x66] }
  - run: 200
  - drive: { node: [0, 0, 0], pins: { reset: 1 } }
  - run: 1
  - drive: { node: [0, 0, 0], pins: { reset: release } }
  - inject: { node: [0, 0, 0], flits: [0x00, 0x00, 0x00, 0x1a1] }
  - run: idle
  - expect: { node: [0, 0, 0], port: eject, flits: [0x155, 0x66, 0x1a1] }
