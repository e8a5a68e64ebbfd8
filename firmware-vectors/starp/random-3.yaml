# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 3×3 mesh, seed 1, part 3
description: Written by flitrig generate --gates.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - traffic: { packets: 20, seed: 515125, burst: 2, gap: 128, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 789822, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 32, seed: 96602, burst: 2, gap: 32, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 855334, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 128, seed: 33512, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 984393, burst: 32, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 176, seed: 453232, gap: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 248173, burst: 2, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 14, seed: 910865, burst: 2, gap: 128, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 253176, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 224, seed: 867722, words: 16, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 545294, burst: 32, gap: 8, words: 16 }
  - run: idle
