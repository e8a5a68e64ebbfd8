# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,0 of a 4×4 torus, seed 1, part 5
description: Written by flitrig generate --gates.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [0, 0]
steps:
  - traffic: { packets: 128, seed: 138664, burst: 32, gap: 32, words: 2, stalls: 0 }
  - run: idle
