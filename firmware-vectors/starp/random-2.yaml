# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 3×3 mesh, seed 1, part 2
description: Written by flitrig generate --gates.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - traffic: { packets: 96, seed: 805677, gap: 32, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 306782, burst: 2, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 192, seed: 581993, burst: 32, gap: 32, words: 16, stalls: 6 }
  - reset: all
  - traffic: { packets: 32, seed: 759702, burst: 32, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 192, seed: 564998, burst: 32, words: 2, stalls: 0 }
  - reset: all
  - traffic: { packets: 16, seed: 576441, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 255413, burst: 2, gap: 128, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 820142, burst: 2, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 96, seed: 340820, gap: 128, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 506051, burst: 2, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 256, seed: 9440, burst: 32, gap: 128, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 653427, burst: 32, gap: 8, stalls: 0 }
  - run: idle
