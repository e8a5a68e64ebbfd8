name: generated packets through 0,0,0 of a 2×2×2 mesh, seed 1, part 2
description: Written by flitrig generate. Each host must receive the payloads that were sent to it.
network: { chip: mrc, topology: mesh, size: [2, 2, 2], options: { automaton: hypercube } }
under-test: [0, 0, 0]
steps:
  - stall: { node: [0, 0, 0], port: z+, cycles: 48 }
  - send: { from: [0, 0, 0], to: [1, 0, 0], data: [0x6d, 0xe7, 0x92] }
  - send: { from: [0, 0, 1], to: [1, 0, 0], data: [0x6d, 0xe7, 0x92] }
  - send: { from: [0, 0, 0], to: [1, 0, 0], data: [0x6d, 0xe7, 0x92] }
  - send: { from: [1, 0, 0], to: [1, 0, 0], data: [0x6d, 0xe7, 0x92] }
  - send: { from: [0, 0, 0], to: [0, 0, 0], data: [0xf1, 0xb1, 0x29, 0xcc, 0x21] }
  - send: { from: [0, 0, 0], to: [0, 0, 0], data: [0x44, 0x70, 0x39, 0x2d, 0x59, 0xda, 0x7f, 0x14] }
  - send: { from: [0, 0, 0], to: [0, 0, 0], data: [0x6a, 0xea] }
  - run: idle
  - expect: { node: [1, 0, 0], received: [[0x6d, 0xe7, 0x92], [0x6d, 0xe7, 0x92], [0x6d, 0xe7, 0x92], [0x6d, 0xe7, 0x92]] }
  - expect: { node: [0, 0, 0], received: [[0xf1, 0xb1, 0x29, 0xcc, 0x21], [0x44, 0x70, 0x39, 0x2d, 0x59, 0xda, 0x7f, 0x14], [0x6a, 0xea]] }
