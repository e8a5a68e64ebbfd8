# yaml-language-server: $schema=../../protocols/vector.schema.json
name: every bit of the address counts
description: >-
  Each head differs from the node in one bit, first at node 0,0 and then at node 127,127.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - inject: { node: [0, 0], flits: [0x300001, 0x300002, 0x300004, 0x300008, 0x300010, 0x300020, 0x300040] }
  - run: 20
  - inject: { node: [0, 0], flits: [0x300080, 0x300100, 0x300200, 0x300400, 0x300800, 0x301000, 0x302000] }
  - run: 20
  - drive: { node: [0, 0], pins: { address: 0x3fff } }
  - inject: { node: [0, 0], flits: [0x303ffe, 0x303ffd, 0x303ffb, 0x303ff7, 0x303fef, 0x303fdf, 0x303fbf] }
  - run: 20
  - inject: { node: [0, 0], flits: [0x303f7f, 0x303eff, 0x303dff, 0x303bff, 0x3037ff, 0x302fff, 0x301fff] }
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [0x300001, 0x300002, 0x300004, 0x300008, 0x300010, 0x300020, 0x300040] }
  - expect: { node: [0, 0], port: y+, flits: [0x300080, 0x300100, 0x300200, 0x300400, 0x300800, 0x301000, 0x302000] }
  - expect: { node: [0, 0], port: x-, flits: [0x303ffe, 0x303ffd, 0x303ffb, 0x303ff7, 0x303fef, 0x303fdf, 0x303fbf] }
  - expect: { node: [0, 0], port: y-, flits: [0x303f7f, 0x303eff, 0x303dff, 0x303bff, 0x3037ff, 0x302fff, 0x301fff] }
  - expect: { node: [0, 0], port: eject, flits: [] }
