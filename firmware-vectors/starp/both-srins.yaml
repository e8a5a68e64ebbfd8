# yaml-language-server: $schema=../../protocols/vector.schema.json
name: walking ones and zeros through both SrIns at once
description: >-
  Packets for different banks do not conflict (7.4.1), so both take 3(1 + 1) + 34 - 1 = 39 cycles. Input x+ is
  first in the arbiters' order and gets SrIn 0.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
timing: model
steps:
  - send:
      from: [2, 1]
      to: [1, 1]
      address: 0x400
      data: &ones-first [
        0xfffe0001, 0xfffd0002, 0xfffb0004, 0xfff70008, 0xffef0010, 0xffdf0020, 0xffbf0040, 0xff7f0080,
        0xfeff0100, 0xfdff0200, 0xfbff0400, 0xf7ff0800, 0xefff1000, 0xdfff2000, 0xbfff4000, 0x7fff8000,
      ]
  - send:
      from: [0, 1]
      to: [1, 1]
      address: 0x800
      data: &zeros-first [
        0x0001fffe, 0x0002fffd, 0x0004fffb, 0x0008fff7, 0x0010ffef, 0x0020ffdf, 0x0040ffbf, 0x0080ff7f,
        0x0100feff, 0x0200fdff, 0x0400fbff, 0x0800f7ff, 0x1000efff, 0x2000dfff, 0x4000bfff, 0x80007fff,
      ]
  - run: 6
  - expect: { node: [1, 1], pins: { eject0_req: 1, eject0_data: 0x20101, eject1_req: 1, eject1_data: 0x20181 } }
  - run: idle
  - expect: { node: [1, 1], latency: 39 }
  - expect: { node: [1, 1], address: 0x400, words: *ones-first }
  - expect: { node: [1, 1], address: 0x800, words: *zeros-first }
