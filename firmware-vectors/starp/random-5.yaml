# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 3×3 mesh, seed 1, part 5
description: Written by flitrig generate --gates.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - traffic: { packets: 256, seed: 19285, gap: 128, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 963442, burst: 2, gap: 8, words: 2 }
  - run: idle
  - reset: all
  - traffic: { packets: 192, seed: 944095, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 110632, burst: 2, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 64, seed: 824183, burst: 32, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 857935, burst: 32, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 12, seed: 880688, burst: 2, gap: 128 }
  - reset: all
  - traffic: { packets: 16, seed: 549649, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 80, seed: 648040, gap: 32, stalls: 0 }
  - reset: all
  - traffic: { packets: 16, seed: 864543, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 256, seed: 499441, burst: 32, gap: 32, words: 16, stalls: 6 }
  - reset: all
  - traffic: { packets: 32, seed: 207634, burst: 32, gap: 8 }
  - run: idle
