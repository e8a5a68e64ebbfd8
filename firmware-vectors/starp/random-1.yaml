# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 3×3 mesh, seed 1, part 1
description: Written by flitrig generate --gates.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - traffic: { packets: 30, seed: 660346, burst: 2, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 760041, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 28, seed: 464016, burst: 2, gap: 32, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 576728, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 4, seed: 277344, burst: 2, gap: 128, stalls: 0 }
  - reset: all
  - traffic: { packets: 32, seed: 236029, burst: 32, gap: 8, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 32, seed: 301600, burst: 2, gap: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 716411, burst: 32, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 32, seed: 495304, burst: 2, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 363751, burst: 2, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 224, seed: 631576, burst: 32, gap: 32, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 467635, burst: 2, gap: 8, words: 2 }
  - run: idle
  - reset: all
  - traffic: { packets: 128, seed: 83994, burst: 32, words: 16, stalls: 0 }
  - run: idle
