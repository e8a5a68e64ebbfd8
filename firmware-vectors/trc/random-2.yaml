# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0 of a 8 torus, seed 1, part 2
description: Written by flitrig generate --gates.
network: { chip: trc, topology: torus, size: [8] }
under-test: [0]
steps:
  - traffic: { packets: 64, seed: 227332, words: 16, stalls: 6 }
  - reset: all
  - traffic: { packets: 32, seed: 279635, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
