# yaml-language-server: $schema=../../protocols/vector.schema.json
name: ROUT raises and lowers the multicast flag alone
description: >-
  The flag changes what SrOut sends and leaves the router as it was (7.6.1). The flits follow from the
  register formulas of section 7.6.2.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - write: { node: [1, 1], address: 0x000, words: [0xa002a001] }
  - program:
      node: [1, 1]
      text: |
        ROUT 8ff   // flag on; the low bits mean nothing
        LSRI 0 1a  // (2,1), by x+
        LSRI 1 40  // Header and MemAdd only
        LSRI 2 00
        LSRI 3 04  // one word from 0x000
        LSRI 0 a2  // (2,2), by y+
        LSRI 1 80
        ROUT 0ff   // flag off
        LSRI 0 10  // (0,1), by x-
        LSRI 1 c0  // the same word follows at once
  - run: idle
  - expect: { node: [1, 1], port: x+, flits: [0x20182, 0x0400, 0x28202, 0x0800, 0xa001, 0x1a002] }
  - expect: { node: [1, 1], port: x-, flits: [0x20100, 0x0c00, 0xa001, 0x1a002] }
  - expect: { node: [2, 1], received: [[0xa002a001]] }
  - expect: { node: [2, 2], received: [[0xa002a001]] }
  - expect: { node: [1, 1], pins: { loopback: 0 } }
