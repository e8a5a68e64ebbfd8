# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 4,0 of a 5×3 torus, seed 1, part 3
description: Written by flitrig generate --gates.
network: { chip: trc, topology: torus, size: [5, 3] }
under-test: [4, 0]
steps:
  - traffic: { packets: 2, seed: 379918, burst: 2, gap: 8, stalls: 0 }
  - reset: all
  - traffic: { packets: 32, seed: 537119, burst: 32, gap: 32, words: 16, stalls: 6 }
  - run: idle
