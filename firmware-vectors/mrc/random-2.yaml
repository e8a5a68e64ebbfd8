# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 2,2 of a 5×5 mesh, seed 1, part 2
description: Written by flitrig generate --gates.
network: { chip: mrc, topology: mesh, size: [5, 5] }
under-test: [2, 2]
steps:
  - traffic: { packets: 2, seed: 776652, burst: 2, gap: 8, words: 2, stalls: 0 }
  - reset: all
  - traffic: { packets: 64, seed: 880972, burst: 32, gap: 32, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 224, seed: 144107, burst: 32, gap: 32, stalls: 0 }
  - reset: all
  - traffic: { packets: 32, seed: 915087, burst: 32, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 606918, gap: 8, stalls: 0 }
  - reset: all
  - traffic: { packets: 4, seed: 147639, burst: 2, gap: 32, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 6, seed: 218295, burst: 2, gap: 32, words: 16, stalls: 6 }
  - reset: all
  - traffic: { packets: 16, seed: 14385, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 32, seed: 350887, burst: 32, gap: 32, stalls: 6 }
  - reset: all
  - traffic: { packets: 4, seed: 723459, burst: 2, gap: 32, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 621724, gap: 32 }
  - reset: all
  - traffic: { packets: 32, seed: 984193, burst: 32, gap: 8, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 96, seed: 197235, burst: 32, words: 16 }
  - run: idle
