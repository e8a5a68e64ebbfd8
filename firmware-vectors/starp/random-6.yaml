# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 3×3 mesh, seed 1, part 6
description: Written by flitrig generate --gates.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - traffic: { packets: 24, seed: 423713, burst: 2, gap: 32, words: 16, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 80767, burst: 32, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 48, seed: 194566 }
  - reset: all
  - traffic: { packets: 32, seed: 516632, burst: 32, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 96, seed: 675616, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 27874, gap: 8, words: 2, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 26, seed: 474585, burst: 2, gap: 32, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 750263, burst: 2, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 320, seed: 212801, burst: 32, gap: 128, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 463448, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 240, seed: 573844, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 511867, gap: 8, words: 16, stalls: 0 }
  - run: idle
