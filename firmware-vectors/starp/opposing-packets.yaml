# yaml-language-server: $schema=../../protocols/vector.schema.json
name: two packets meet head-on at one channel
description: >-
  The holder is still idle when it is asked, so by section 3.4.1 it gives the token up and goes second. The
  token comes back in the cycle after the other tail, which leaves cycle 12 empty.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [1, 1], to: [2, 1], data: [0xa002a001, 0xa004a003] }
  - send: { from: [2, 1], to: [1, 1], data: [0xb002b001, 0xb004b003] }
  - run: 6
  - expect: { node: [2, 1], pins: { xm_data_oe: 1, xm_te_oe: 1, xm_te_out: 1 } } # asked in mid-packet: not yet
  - run: idle
  - expect:
      node: [2, 1]
      port: x-
      flits: [0x20101, 0x0400, 0xb001, 0xb002, 0xb003, 0x1b004]
      at: [6, 7, 8, 9, 10, 11]
  - expect:
      node: [1, 1]
      port: x+
      flits: [0x20182, 0x0400, 0xa001, 0xa002, 0xa003, 0x1a004]
      at: [13, 14, 15, 16, 17, 18]
