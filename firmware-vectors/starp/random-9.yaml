# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 3×3 mesh, seed 1, part 9
description: Written by flitrig generate --gates.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - traffic: { packets: 32, seed: 81868, burst: 32, gap: 32, words: 16, stalls: 0 }
  - reset: all
  - traffic: { packets: 2, seed: 602965, burst: 2, gap: 32, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 12, seed: 363492, burst: 2, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 770808, burst: 2, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 176, seed: 562188, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 254176, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 8, seed: 64224, burst: 2, gap: 32, words: 16, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 261490, burst: 2, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 256, seed: 195401, burst: 32, gap: 32, words: 2, stalls: 6 }
  - reset: all
  - traffic: { packets: 2, seed: 816166, burst: 2, gap: 8, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 688309, gap: 16, words: 16, stalls: 6 }
  - reset: all
  - traffic: { packets: 64, seed: 180442, burst: 32, gap: 32 }
  - run: idle
