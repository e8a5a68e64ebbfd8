# yaml-language-server: $schema=../../protocols/vector.schema.json
name: only opcode 1 is a ROUT
description: >-
  The router obeys ROUT and ignores the rest. Each of these instructions would be SW_set, and so raise the loopback
  pin, if one bit of its opcode were lost or moved. The assembler has no such opcodes, so they are driven.
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - drive: { node: [0, 0], pins: { instr: 0x0400 } }
  - run: 1
  - expect: { node: [0, 0], pins: { loopback: 0 } }
  - drive: { node: [0, 0], pins: { instr: 0x2400 } }
  - run: 1
  - expect: { node: [0, 0], pins: { loopback: 0 } }
  - drive: { node: [0, 0], pins: { instr: 0x3400 } }
  - run: 1
  - expect: { node: [0, 0], pins: { loopback: 0 } }
  - drive: { node: [0, 0], pins: { instr: 0x5400 } }
  - run: 1
  - expect: { node: [0, 0], pins: { loopback: 0 } }
  - drive: { node: [0, 0], pins: { instr: 0x9400 } }
  - run: 1
  - expect: { node: [0, 0], pins: { loopback: 0 } }
  - drive: { node: [0, 0], pins: { instr: 0x1400 } }
  - run: 1
  - expect: { node: [0, 0], pins: { loopback: 1 } }
  - drive: { node: [0, 0], pins: { instr: release } }
