# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back chip keeps its 32 barrier units apart
description: >-
  At first only unit 0 has a child. Then each is a root whose one child is the host, so every signal comes back in
  its own bit (6).
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
steps:
  - program:
      node: [0, 0, 0]
      text: |
        RAW 5 0x30ffffffffffffffff
        JOIN 1
        JOIN 2
        JOIN 3
        JOIN 4
        JOIN 5
        JOIN 6
        JOIN 7
        JOIN 8
        JOIN 9
        JOIN 10
        JOIN 11
        JOIN 12
        JOIN 13
        JOIN 14
        JOIN 15
        JOIN 16
        JOIN 17
        JOIN 18
        JOIN 19
        JOIN 20
        JOIN 21
        JOIN 22
        JOIN 23
        JOIN 24
        JOIN 25
        JOIN 26
        JOIN 27
        JOIN 28
        JOIN 29
        JOIN 30
        JOIN 31
        RAW 5 0x305555555555555555
        RAW 5 0x303333333333333333
        RAW 5 0x300f0f0f0f0f0f0f0f
        RAW 5 0x3000ff00ff00ff00ff
        RAW 5 0x300000ffff0000ffff
        RAW 5 0x3000000000ffffffff
        RAW 5 0x30ffffffffffffffff
  - run: idle
  - expect:
      node: [0, 0, 0]
      port: eject
      vc: 5
      flits: [
        "0x300000000100000001", "0x305555555555555555", "0x303333333333333333", "0x300f0f0f0f0f0f0f0f",
        "0x3000ff00ff00ff00ff", "0x300000ffff0000ffff", "0x3000000000ffffffff", "0x30ffffffffffffffff",
      ]
