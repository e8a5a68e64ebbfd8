# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 3×3 mesh, seed 1, part 7
description: Written by flitrig generate --gates.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - traffic: { packets: 28, seed: 102993, burst: 2, gap: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 294239, burst: 32, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 160, seed: 135213, burst: 32, gap: 128, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 208325, burst: 32, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 24, seed: 601104, burst: 2, gap: 128, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 608339, burst: 32, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 32, seed: 350265, burst: 32, gap: 16, words: 2, stalls: 6 }
  - reset: all
  - traffic: { packets: 32, seed: 915087, burst: 32, gap: 32, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 171719, gap: 16, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 132560, burst: 2, gap: 32, words: 2 }
  - run: idle
  - reset: all
  - traffic: { packets: 160, seed: 992113, burst: 32, gap: 32, words: 2, stalls: 6 }
  - reset: all
  - traffic: { packets: 32, seed: 171712, burst: 32, gap: 8, words: 2, stalls: 0 }
  - run: idle
