# yaml-language-server: $schema=../../protocols/vector.schema.json
name: addresses past 15, with set ID high and LSRI 4
description: >-
  These two instructions extend the prototype's to the 7-bit addresses of section 7.3.3. The headers follow
  from their bit layouts in docs/starp.md.
network: { chip: starp, topology: mesh, size: [18, 1] }
under-test: [16, 0]
steps:
  - write: { node: [0, 0], address: 0x000, words: [0xa002a001, 0xb002b001] }
  - program:
      node: [0, 0]
      text: |
        LSRI 2 00
        LSRI 3 04  // one word from 0x000
        LSRI 4 02
        LSRI 0 09  // (17,0), by x+
        LSRI 1 40
  - run: idle
  - expect: { node: [16, 0], port: x+, flits: [0x20091, 0x0400, 0xa001, 0x1a002] }

  # Renamed (17,32), the router keeps a packet for that address.
  - program: { node: [16, 0], text: ROUT 310 }
  - program: { node: [16, 0], text: ROUT 112 }
  - program:
      node: [0, 0]
      text: |
        LSRI 2 01
        LSRI 3 04  // one word from 0x004
        LSRI 4 42
        LSRI 0 09  // (17,32), by x+
        LSRI 1 40
  - run: idle
  - expect: { node: [16, 0], port: eject, vc: 0, flits: [0x22091, 0x0400, 0xb001, 0x1b002] }

  # Set ID clears the high bits, which leaves it (1,0).
  - program: { node: [16, 0], text: ROUT 310 }
  - inject: { node: [16, 0], flits: [0x20001, 0x0400, 0xc001, 0x1c002] }
  - run: idle
  - expect: { node: [16, 0], received: [[0xb002b001], [0xc002c001]] }
  - expect: { node: [17, 0], received: [[0xa002a001]] }
