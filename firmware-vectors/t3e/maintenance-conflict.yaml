# yaml-language-server: $schema=../../protocols/vector.schema.json
name: one maintenance packet eats another
description: >-
  Two writes reach node 1 in the same cycle, and later two that want its y+ output. That of input x+ survives each
  time (8).
network: { chip: t3e, topology: torus, size: [4, 4, 1], options: { vcTable: time-of-crossing } }
under-test: [1, 0, 0]
timing: model
steps:
  - program:
      node: [0, 0, 0]
      text: |
        WRITE VC_PLUS 1 1
        WRITE VC_PLUS 3 1,1
  - program:
      node: [2, 0, 0]
      text: |
        WRITE VC_MINUS 2 -1
        WRITE VC_MINUS 4 -1,1
  - run: idle
  - expect: { node: [1, 0, 0], port: y+, vc: 6, flits: ["0x300200000000000004"], at: [13] }
  - program:
      node: [1, 0, 0]
      text: |
        READ VC_PLUS
        READ VC_MINUS
  - run: idle
  - expect: { node: [1, 0, 0], received: [[0], [2]] }
