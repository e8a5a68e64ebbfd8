# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,0 of a 1×1 mesh, seed 1, part 3
description: Written by flitrig generate --gates.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - traffic: { packets: 128, seed: 656901, gap: 128, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 236440, burst: 32, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 28, seed: 435526, burst: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 550061, burst: 2, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 176, seed: 251053, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 69962, gap: 8, words: 2 }
  - run: idle
  - reset: all
  - traffic: { packets: 12, seed: 353202, burst: 2, gap: 128, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 192199, burst: 2, gap: 8, words: 2 }
  - run: idle
  - reset: all
  - traffic: { packets: 2, seed: 332313, burst: 2, gap: 16, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 649235, burst: 2, gap: 32, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 240, seed: 573844, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 511867, gap: 8, words: 16, stalls: 0 }
  - run: idle
