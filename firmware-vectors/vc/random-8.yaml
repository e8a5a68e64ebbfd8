# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,3 of a 4×4 torus, seed 1, part 8
description: Written by flitrig generate --gates.
network: { chip: vc, topology: torus, size: [4, 4] }
under-test: [0, 3]
steps:
  - traffic: { packets: 32, seed: 912341, burst: 32, gap: 16, words: 16 }
  - reset: all
  - traffic: { packets: 32, seed: 672354, gap: 32, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 2, seed: 997356, burst: 2, gap: 32, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 64, seed: 568363, burst: 32, gap: 32, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 256, seed: 136958, gap: 128, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 630832, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 256, seed: 748841, gap: 32, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 539905, burst: 32, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 30, seed: 810195, burst: 2, gap: 128, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 526614, burst: 2, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 6, seed: 812654, burst: 2, gap: 128, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 274754, gap: 8, stalls: 0 }
  - run: idle
