# yaml-language-server: $schema=../../protocols/vector.schema.json
name: the packet interface encodes sign and magnitude
description: >-
  Offset (6,3) gives the source line of section 1.2. Bit 15 is the sign (2.5), and a zero has the sign +. DX
  keeps its value from packet to packet. All three leave by an edge.
network: { chip: mosaic, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - write: { node: [0, 0], address: 0, words: [0x1be4, 0x2d78, 0x936c] }
  - program:
      node: [0, 0]
      text: |
        OUT_LIMIT 1
        DX 6
        DY 3
        OUT_LIMIT 2
        DY 0
        OUT_LIMIT 3
        DX 0
        DY 0x8010
  - run: idle
  # + 2 1 + 3 . 0x1be4 T + 2 1 + . 0x2d78 T + . - 0 0 1 . 0x936c T
  - expect:
      node: [0, 0]
      port: inject
      flits: [
        5, 2, 1, 5, 3, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7, 5, 2, 1, 5, 4, 0, 2, 3, 1, 1, 3, 2, 0, 7, 5, 4, 6,
        0, 0, 1, 4, 0, 3, 2, 1, 3, 0, 1, 2, 7,
      ]
  # 1 1 + 3 . 0x1be4 T 1 1 + . 0x2d78 T
  - expect:
      node: [0, 0]
      port: x+
      flits: [1, 1, 5, 3, 4, 0, 1, 2, 3, 3, 2, 1, 0, 7, 1, 1, 5, 4, 0, 2, 3, 1, 1, 3, 2, 0, 7]
  - expect: { node: [0, 0], port: y-, flits: [3, 3, 4, 4, 0, 3, 2, 1, 3, 0, 1, 2, 7] } # 3 3 . . 0x936c T
