# yaml-language-server: $schema=../../protocols/vector.schema.json
name: reset clears the buffer classes
description: After a reset no buffer is in any class, so an enabled router takes no header until CLASSES is written.
network: { chip: mway, topology: mesh, size: [2] }
under-test: 0/x
timing: model
steps:
  - drive: { node: 0/x, pins: { reset: 1 } }
  - run: 1
  - drive: { node: 0/x, pins: { reset: release } }
  - program:
      node: 0/x
      text: |
        PLACE0 010100
        WAYS0 0101
        SIDES 0101
        MODE 8
  - run: 5
  - send: { from: [0], to: [1], data: [0xa1] }
  - run: 30
  - expect: { node: [1], received: [] }
  - program: { node: 0/x, text: CLASSES 00000F }
  - run: idle
  - expect: { node: [1], received: [[0xa1]] }
