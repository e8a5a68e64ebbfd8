# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 3×3 mesh, seed 1, part 4
description: Written by flitrig generate --gates.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - traffic: { packets: 32, seed: 289426, burst: 2, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 584245, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 19135, gap: 8, stalls: 0 }
  - reset: all
  - traffic: { packets: 64, seed: 854670, burst: 32, gap: 32, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 32, seed: 912341, burst: 32, gap: 16, words: 16 }
  - reset: all
  - traffic: { packets: 32, seed: 672354, gap: 32, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 32, seed: 218129, burst: 32, gap: 32, words: 16 }
  - reset: all
  - traffic: { packets: 32, seed: 13368, burst: 32, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 448, seed: 928623, burst: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 939140, burst: 32, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 866102, gap: 32 }
  - reset: all
  - traffic: { packets: 64, seed: 831838, burst: 32, gap: 32, words: 2 }
  - run: idle
