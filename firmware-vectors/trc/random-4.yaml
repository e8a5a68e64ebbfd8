# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 4×4 torus, seed 1, part 4
description: Written by flitrig generate --gates.
network: { chip: trc, topology: torus, size: [4, 4] }
under-test: [1, 1]
steps:
  - traffic: { packets: 32, seed: 48634, burst: 32, gap: 8, words: 16 }
  - reset: all
  - traffic: { packets: 32, seed: 101303, gap: 32, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 606918, gap: 8, stalls: 0 }
  - reset: all
  - traffic: { packets: 4, seed: 147639, burst: 2, gap: 32, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 2, seed: 288179, burst: 2, gap: 32, words: 16 }
  - reset: all
  - traffic: { packets: 32, seed: 697037, burst: 32, gap: 32 }
  - run: idle
