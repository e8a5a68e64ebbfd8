# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,0 of a 1×1 mesh, seed 1, part 5
description: Written by flitrig generate --gates.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - traffic: { packets: 20, seed: 712232, burst: 2, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 80441, burst: 2, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 192, seed: 370015, burst: 32, gap: 32, words: 16, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 60388, burst: 2, gap: 8, words: 2, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 208, seed: 691960, gap: 32, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 225565, burst: 32, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 8, seed: 724624, burst: 2, gap: 32 }
  - reset: all
  - traffic: { packets: 16, seed: 345261, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 176, seed: 112971, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 647165, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 256, seed: 126396, gap: 128, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 476926, gap: 8, words: 2, stalls: 6 }
  - run: idle
