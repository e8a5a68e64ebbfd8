# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 4×4 torus, seed 1, part 1
description: Written by flitrig generate --gates.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - traffic: { packets: 16, seed: 39677, gap: 8, stalls: 6 }
  - reset: all
  - traffic: { packets: 64, seed: 704818, burst: 32, gap: 32, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 128, seed: 917603, burst: 32, gap: 128, words: 16, stalls: 6 }
  - reset: all
  - traffic: { packets: 16, seed: 812852, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 399585, gap: 8, words: 16, stalls: 6 }
  - reset: all
  - traffic: { packets: 32, seed: 351966, burst: 32, gap: 32, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 32, seed: 202427, burst: 32, gap: 16 }
  - reset: all
  - traffic: { packets: 64, seed: 768970, burst: 32, gap: 32, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 224, seed: 144107, burst: 32, gap: 32, stalls: 0 }
  - reset: all
  - traffic: { packets: 32, seed: 915087, burst: 32, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 128, seed: 354217, burst: 32, gap: 32, words: 16 }
  - reset: all
  - traffic: { packets: 16, seed: 855416, gap: 8, words: 2, stalls: 6 }
  - run: idle
