# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back of every bit at 0 and 1 through each port
description: >-
  The words tell any two data lines apart, so a stuck or bridged one shows. The raw packets are of a kind that hosts
  drop, so nothing answers them.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
steps:
  - inject: { node: [0, 0, 0], flits: ["0x260000000009100000"] }
  - inject:
      node: [0, 0, 0]
      flits: &body [
        "0x55555555555555555", "0x33333333333333333", "0xf0f0f0f0f0f0f0f", "0xff00ff00ff00ff", 0xffff0000ffff,
        0xffffffff, "0xfffffffffffffffff", "0x100000000000000000",
      ]
  - inject: { node: [0, 0, 0], flits: ["0x260000000009200000"] }
  - inject: { node: [0, 0, 0], flits: *body }
  - inject: { node: [0, 0, 0], flits: ["0x260000000009300000"] }
  - inject: { node: [0, 0, 0], flits: *body }
  - inject: { node: [0, 0, 0], flits: ["0x260000000009400000"] }
  - inject: { node: [0, 0, 0], flits: *body }
  - inject: { node: [0, 0, 0], flits: ["0x260000000009500000"] }
  - inject: { node: [0, 0, 0], flits: *body }
  - inject: { node: [0, 0, 0], flits: ["0x260000000009600000"] }
  - inject: { node: [0, 0, 0], flits: *body }
  - run: idle
  - expect:
      node: [0, 0, 0]
      port: x+
      flits: [
        "0x260000000009100000", "0x55555555555555555", "0x33333333333333333", "0xf0f0f0f0f0f0f0f", "0xff00ff00ff00ff",
        0xffff0000ffff, 0xffffffff, "0xfffffffffffffffff", "0x100000000000000000",
      ]
  - expect:
      node: [0, 0, 0]
      port: x-
      flits: [
        "0x260000000009200000", "0x55555555555555555", "0x33333333333333333", "0xf0f0f0f0f0f0f0f", "0xff00ff00ff00ff",
        0xffff0000ffff, 0xffffffff, "0xfffffffffffffffff", "0x100000000000000000",
      ]
  - expect:
      node: [0, 0, 0]
      port: y+
      flits: [
        "0x260000000009300000", "0x55555555555555555", "0x33333333333333333", "0xf0f0f0f0f0f0f0f", "0xff00ff00ff00ff",
        0xffff0000ffff, 0xffffffff, "0xfffffffffffffffff", "0x100000000000000000",
      ]
  - expect:
      node: [0, 0, 0]
      port: y-
      flits: [
        "0x260000000009400000", "0x55555555555555555", "0x33333333333333333", "0xf0f0f0f0f0f0f0f", "0xff00ff00ff00ff",
        0xffff0000ffff, 0xffffffff, "0xfffffffffffffffff", "0x100000000000000000",
      ]
  - expect:
      node: [0, 0, 0]
      port: z+
      flits: [
        "0x260000000009500000", "0x55555555555555555", "0x33333333333333333", "0xf0f0f0f0f0f0f0f", "0xff00ff00ff00ff",
        0xffff0000ffff, 0xffffffff, "0xfffffffffffffffff", "0x100000000000000000",
      ]
  - expect:
      node: [0, 0, 0]
      port: z-
      flits: [
        "0x260000000009600000", "0x55555555555555555", "0x33333333333333333", "0xf0f0f0f0f0f0f0f", "0xff00ff00ff00ff",
        0xffff0000ffff, 0xffffffff, "0xfffffffffffffffff", "0x100000000000000000",
      ]
