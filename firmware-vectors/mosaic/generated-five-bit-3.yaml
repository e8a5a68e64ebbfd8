name: generated packets through 1,1 of a 3×3 mesh, seed 1, part 3
description: Written by flitrig generate. Each host must receive the payloads that were sent to it.
network: { chip: mosaic, topology: mesh, size: [3, 3], options: { flitBits: 5 } }
under-test: [1, 1]
steps:
  - send: { from: [0, 0], to: [1, 1], data: [0xa6e, 0xdc81, 0x4e2e, 0xffd3] }
  - send: { from: [2, 1], to: [1, 2], data: [0x295b, 0xb16f, 0x8cb2, 0x145a, 0x6e19, 0x358d] }
  - run: idle
  - send: { from: [1, 2], to: [2, 2], data: [0x5e92, 0xc007, 0xd7a7, 0x7144, 0x1fe7] }
  - send: { from: [2, 0], to: [2, 0], data: [0x2ba1, 0xb4db, 0xfd4b, 0x751d] }
  - send: { from: [2, 1], to: [1, 0], data: [0xf55d] }
  - run: idle
  - expect: { node: [1, 1], received: [[0xa6e, 0xdc81, 0x4e2e, 0xffd3]] }
  - expect: { node: [1, 2], received: [[0x295b, 0xb16f, 0x8cb2, 0x145a, 0x6e19, 0x358d]] }
  - expect: { node: [2, 2], received: [[0x5e92, 0xc007, 0xd7a7, 0x7144, 0x1fe7]] }
  - expect: { node: [2, 0], received: [[0x2ba1, 0xb4db, 0xfd4b, 0x751d]] }
  - expect: { node: [1, 0], received: [[0xf55d]] }
