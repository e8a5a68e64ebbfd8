# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back on each port, with every data bit at 0 and 1
description: >-
  The router is told that it is node 1,1. Each packet makes one hop, enters by the facing port and goes to the
  host.
network: { chip: vc, topology: mesh, size: [1, 1], loopback: true }
under-test: [0, 0]
steps:
  - drive: { node: [0, 0], pins: { address: 0x81 } }
  - inject: { node: [0, 0], flits: [0x200082, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100000] }
  - run: 20
  - inject: { node: [0, 0], flits: [0x200080, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100001] }
  - run: 20
  - inject: { node: [0, 0], flits: [0x200101, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100002] }
  - run: 20
  - inject: { node: [0, 0], flits: [0x200001, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100003] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x200082, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100000] }
  - expect: { node: [0, 0], port: x-, flits: [0x200080, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100001] }
  - expect: { node: [0, 0], port: y+, flits: [0x200101, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100002] }
  - expect: { node: [0, 0], port: y-, flits: [0x200001, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100003] }
  - expect:
      node: [0, 0]
      port: eject
      flits: [0x200082, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100000, 0x200080, 0xfffff, 0x0, 0xaaaaa, 0x55555,
        0x100001, 0x200101, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100002, 0x200001, 0xfffff, 0x0, 0xaaaaa, 0x55555,
        0x100003]
