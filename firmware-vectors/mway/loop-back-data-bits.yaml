# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back of every data bit, apart from every other
description: >-
  Bit i of flit k is bit k of i, and then its complement. So any two lines differ both ways in some flit.
network: { chip: mway, topology: mesh, size: [1], loopback: true }
under-test: 0/x
steps:
  - send:
      from: [0]
      to: [0]
      way: x+
      data: &bits
        - 0xaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa
        - 0xcccccccccccccccccccccccccccccccc
        - 0xf0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0
        - 0xff00ff00ff00ff00ff00ff00ff00ff00
        - 0xffff0000ffff0000ffff0000ffff0000
        - 0xffffffff00000000ffffffff00000000
        - 0xffffffffffffffff0000000000000000
        - 0x55555555555555555555555555555555
        - 0x33333333333333333333333333333333
        - 0x0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f0f
        - 0x00ff00ff00ff00ff00ff00ff00ff00ff
        - 0x0000ffff0000ffff0000ffff0000ffff
        - 0x00000000ffffffff00000000ffffffff
        - 0x0000000000000000ffffffffffffffff
  - run: idle
  - send: { from: [0], to: [0], way: x-, data: *bits }
  - run: idle
  - expect: { node: [0], received: [*bits, *bits] }
