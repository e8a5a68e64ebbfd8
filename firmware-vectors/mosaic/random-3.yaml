# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 4,4 of a 9×9 mesh, seed 1, part 3
description: Written by flitrig generate --gates.
network: { chip: mosaic, topology: mesh, size: [9, 9] }
under-test: [4, 4]
steps:
  - traffic: { packets: 128, seed: 54364, burst: 32, gap: 32, words: 2, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 621724, gap: 32 }
  - reset: all
  - traffic: { packets: 32, seed: 984193, burst: 32, gap: 8, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 606918, gap: 8, stalls: 0 }
  - reset: all
  - traffic: { packets: 4, seed: 147639, burst: 2, gap: 32, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 343778, gap: 8, words: 16 }
  - reset: all
  - traffic: { packets: 32, seed: 941301, gap: 32, words: 2, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 80, seed: 867574, gap: 128, words: 2 }
  - reset: all
  - traffic: { packets: 32, seed: 839712, burst: 32, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 692410, gap: 16, words: 2 }
  - reset: all
  - traffic: { packets: 32, seed: 363953, burst: 32, gap: 32, words: 16, stalls: 6 }
  - run: idle
