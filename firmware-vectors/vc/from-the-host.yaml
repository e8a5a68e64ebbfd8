# yaml-language-server: $schema=../../protocols/vector.schema.json
name: from the host to every output, with every data bit at 0 and 1
description: >-
  A lone router is told that it is node 1,1. The packets arrive on the two VCs in turn, and each is routed by
  its head alone.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - drive: { node: [0, 0], pins: { address: 0x81 } }
  - inject: { node: [0, 0], flits: [0x2a8082, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100400] }
  - inject: { node: [0, 0], flits: [0x254080, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100401] }
  - inject: { node: [0, 0], flits: [0x2a8101, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100402] }
  - inject: { node: [0, 0], flits: [0x254001, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100403] }
  - inject: { node: [0, 0], flits: [0x2a8081, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100404] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x2a8082, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100400] }
  - expect: { node: [0, 0], port: x-, flits: [0x254080, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100401] }
  - expect: { node: [0, 0], port: y+, flits: [0x2a8101, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100402] }
  - expect: { node: [0, 0], port: y-, flits: [0x254001, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100403] }
  - expect: { node: [0, 0], port: eject, flits: [0x2a8081, 0xfffff, 0x0, 0xaaaaa, 0x55555, 0x100404] }
