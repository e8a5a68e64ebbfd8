# yaml-language-server: $schema=../../protocols/vector.schema.json
name: add, swap, and a compare-swap that fails and one that succeeds
description: >-
  Each returns the old word: 10, 10 + 5, then 20 twice.
network: { chip: t3e, topology: torus, size: [4, 1, 1], options: { vcTable: time-of-crossing, routing: deterministic } }
under-test: [2, 0, 0]
steps:
  - write: { node: [2, 0, 0], address: 0x100, words: [10] }
  - send: { from: [1, 0, 0], to: [2, 0, 0], data: [5], kind: atomic }
  - send: { from: [1, 0, 0], to: [2, 0, 0], data: [20], kind: atomic, operation: swap }
  - send: { from: [1, 0, 0], to: [2, 0, 0], data: [19, 1], kind: atomic, operation: compare-swap }
  - send: { from: [1, 0, 0], to: [2, 0, 0], data: [20, 30], kind: atomic, operation: compare-swap }
  - run: idle
  - expect: { node: [1, 0, 0], received: [[10], [15], [20], [20]] }
  - expect: { node: [2, 0, 0], address: 0x100, words: [30] }
