# yaml-language-server: $schema=../../protocols/vector.schema.json
name: a stall on inject in mid-packet
description: >-
  Three flits get in before the stall. Their packet keeps x+ until its tail has crossed (7.4.2), so a packet
  from x- waits although the channel is idle.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send: { from: [1, 1], to: [2, 1], data: [0xa002a001, 0xa004a003] }
  - run: 3
  - stall: { node: [1, 1], port: inject, cycles: 30 }
  - send: { from: [0, 1], to: [2, 1], data: [0xb002b001] }
  - run: 20
  - expect: { node: [1, 1], port: x+, flits: [0x20182, 0x0400, 0xa001] }
  - expect: { node: [1, 1], pins: { xp_ra_out: 0, xm_ra_out: 1 } }
  - run: idle
  - expect: { node: [2, 1], received: [[0xa002a001, 0xa004a003], [0xb002b001]] }
