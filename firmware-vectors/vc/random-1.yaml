# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,0 of a 1×1 mesh, seed 1, part 1
description: Written by flitrig generate --gates.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - traffic: { packets: 28, seed: 140195, burst: 2, gap: 128, words: 16, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 389580, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 30, seed: 516811, burst: 2, gap: 32, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 818704, burst: 2, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 224, seed: 404046, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 479403, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 256, seed: 5732, gap: 32, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 510827, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 192, seed: 429248, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 294950, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 224, seed: 867722, words: 16, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 545294, burst: 32, gap: 8, words: 16 }
  - run: idle
