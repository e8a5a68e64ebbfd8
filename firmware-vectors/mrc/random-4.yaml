# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 2,2 of a 5×5 mesh, seed 1, part 4
description: Written by flitrig generate --gates.
network: { chip: mrc, topology: mesh, size: [5, 5] }
under-test: [2, 2]
steps:
  - traffic: { packets: 16, seed: 331281, gap: 8, words: 2, stalls: 6 }
  - reset: all
  - traffic: { packets: 4, seed: 716831, burst: 2, gap: 32, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 343778, gap: 8, words: 16 }
  - reset: all
  - traffic: { packets: 32, seed: 941301, gap: 32, words: 2, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 968459, gap: 16, words: 16, stalls: 0 }
  - reset: all
  - traffic: { packets: 16, seed: 336037, gap: 32 }
  - run: idle
  - reset: all
  - traffic: { packets: 96, seed: 73721, gap: 32, words: 2, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 64, seed: 883237, gap: 32, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 128, seed: 354217, burst: 32, gap: 32, words: 16 }
  - reset: all
  - traffic: { packets: 16, seed: 855416, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 2, seed: 75004, burst: 2, gap: 32 }
  - reset: all
  - traffic: { packets: 32, seed: 417834, gap: 32 }
  - run: idle
