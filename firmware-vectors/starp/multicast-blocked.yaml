# yaml-language-server: $schema=../../protocols/vector.schema.json
name: either branch of a multicast holds up the other
description: >-
  A full output FIFO stops the input that feeds it (7.4.2), and a flit crosses to all of its outputs at once.
  So the free branch gets no further than the two flits that fill the stalled one.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  # Onward: the second Header and MemAdd fill the FIFO of x+, and the host sees no data.
  - stall: { node: [1, 1], port: x+, cycles: 40 }
  - send: { from: [0, 1], to: [[1, 1], [2, 1]], data: &a [0xa002a001, 0xa004a003] }
  - run: 30
  - expect: { node: [1, 1], port: eject, vc: 0, flits: [0x20181, 0x0400, 0x20182, 0x0400] }
  - expect: { node: [1, 1], port: x+, flits: [] }
  - run: idle
  - expect: { node: [2, 1], received: [*a] }

  # Eject: the first Header and MemAdd fill the FIFO of SrIn 0, and nothing goes on.
  - stall: { node: [1, 1], port: eject, cycles: 40 }
  - send: { from: [1, 0], to: [[1, 1], [1, 2]], data: &b [0xb002b001, 0xb004b003] }
  - run: 30
  - expect: { node: [1, 1], pins: { eject0_req: 1, eject0_data: 0x28101 } }
  - expect: { node: [1, 1], port: y+, flits: [] }
  - run: idle
  - expect: { node: [1, 2], received: [*b] }
  - expect: { node: [1, 1], received: [*a, *b] }
