# yaml-language-server: $schema=../../protocols/vector.schema.json
name: loop-back of a vector put through each port
description: >-
  The same words must also come back in by each port, and out to the host.
network: { chip: t3e, topology: torus, size: [1, 1, 1], options: { vcTable: time-of-crossing }, loopback: true }
under-test: [0, 0, 0]
steps:
  - send:
      from: [0, 0, 0]
      to: [0, 0, 0]
      data: &words [
        "0x5555555555555555", "0x3333333333333333", "0xf0f0f0f0f0f0f0f", "0xff00ff00ff00ff", 0xffff0000ffff,
        0xffffffff, "0xffffffffffffffff", 0,
      ]
      kind: vector-put
      initial: x+
  - send: { from: [0, 0, 0], to: [0, 0, 0], data: *words, kind: vector-put, initial: x- }
  - send: { from: [0, 0, 0], to: [0, 0, 0], data: *words, kind: vector-put, initial: y+ }
  - send: { from: [0, 0, 0], to: [0, 0, 0], data: *words, kind: vector-put, initial: y- }
  - send: { from: [0, 0, 0], to: [0, 0, 0], data: *words, kind: vector-put, initial: z+ }
  - send: { from: [0, 0, 0], to: [0, 0, 0], data: *words, kind: vector-put, initial: z- }
  - run: idle
  - expect: { node: [0, 0, 0], received: [*words, *words, *words, *words, *words, *words] }
  - expect:
      node: [0, 0, 0]
      address: 0x100
      words: [
        "0x5555555555555555", "0x3333333333333333", "0xf0f0f0f0f0f0f0f", "0xff00ff00ff00ff", 0xffff0000ffff,
        0xffffffff, "0xffffffffffffffff", 0,
      ]
