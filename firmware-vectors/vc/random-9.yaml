# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,3 of a 4×4 torus, seed 1, part 9
description: Written by flitrig generate --gates.
network: { chip: vc, topology: torus, size: [4, 4] }
under-test: [0, 3]
steps:
  - traffic: { packets: 32, seed: 10600, burst: 32, gap: 32, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 341940, burst: 32, gap: 32, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 96, seed: 991573, burst: 32, gap: 32, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 997239, burst: 32, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 448, seed: 740402, burst: 32, words: 16, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 844225, burst: 32, gap: 8, stalls: 6 }
  - run: idle
