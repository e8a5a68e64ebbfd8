# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back chip reads back its registers
description: >-
  Each keeps only the bits that it has, and a write empties the arrived set of a barrier unit. Register 4 does not
  exist.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
steps:
  - program:
      node: [0, 0, 0]
      text: |
        READ WHOAMI
        WRITE WHOAMI 0xfffffff
        READ WHOAMI
        WRITE VC_PLUS 0xfffffff
        READ VC_PLUS
        WRITE VC_MINUS 0xfffffff
        READ VC_MINUS
        WRITE CONTROL 0xfffffff
        READ CONTROL
        WRITE 4 0xfffffff
        READ 4
        WRITE ADAPTED 0xfffffff
        READ ADAPTED
        WRITE BSU31 0xfffffff
        READ BSU31
  - run: idle
  - expect:
      node: [0, 0, 0]
      received: [[0x70000], [0x7ffff], [0xffffff], [0xffffff], [1], [0], [0xfffffff], [0x77f]]
