# yaml-language-server: $schema=../../protocols/vector.schema.json
name: DOR_RING drains the traffic that deadlocks DOR
description: >-
  Packets that have yet to reach their group leave the high buffers free. The four packets of a sender may arrive in any
  order, so the bits that number them are masked.
network: { chip: mway, topology: torus, size: [5] }
under-test: 0/x
steps:
  - stall: { node: 0/x, port: x+, cycles: 40 }
  - stall: { node: 1/x, port: x+, cycles: 40 }
  - stall: { node: 2/x, port: x+, cycles: 40 }
  - stall: { node: 3/x, port: x+, cycles: 40 }
  - stall: { node: 4/x, port: x+, cycles: 40 }
  - send: { from: [0], to: [2], data: [0xa1] }
  - send: { from: [0], to: [2], data: [0xa2] }
  - send: { from: [0], to: [2], data: [0xa3] }
  - send: { from: [0], to: [2], data: [0xa4] }
  - send: { from: [1], to: [3], data: [0xb1] }
  - send: { from: [1], to: [3], data: [0xb2] }
  - send: { from: [1], to: [3], data: [0xb3] }
  - send: { from: [1], to: [3], data: [0xb4] }
  - send: { from: [2], to: [4], data: [0xc1] }
  - send: { from: [2], to: [4], data: [0xc2] }
  - send: { from: [2], to: [4], data: [0xc3] }
  - send: { from: [2], to: [4], data: [0xc4] }
  - send: { from: [3], to: [0], data: [0xd1] }
  - send: { from: [3], to: [0], data: [0xd2] }
  - send: { from: [3], to: [0], data: [0xd3] }
  - send: { from: [3], to: [0], data: [0xd4] }
  - send: { from: [4], to: [1], data: [0xe1] }
  - send: { from: [4], to: [1], data: [0xe2] }
  - send: { from: [4], to: [1], data: [0xe3] }
  - send: { from: [4], to: [1], data: [0xe4] }
  - run: idle
  - expect: { node: [0], received: [&d [{ value: 0xd0, mask: 0xf8 }], *d, *d, *d] }
  - expect: { node: [1], received: [&e [{ value: 0xe0, mask: 0xf8 }], *e, *e, *e] }
  - expect: { node: [2], received: [&a [{ value: 0xa0, mask: 0xf8 }], *a, *a, *a] }
  - expect: { node: [3], received: [&b [{ value: 0xb0, mask: 0xf8 }], *b, *b, *b] }
  - expect: { node: [4], received: [&c [{ value: 0xc0, mask: 0xf8 }], *c, *c, *c] }
