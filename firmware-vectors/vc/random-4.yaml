# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,0 of a 1×1 mesh, seed 1, part 4
description: Written by flitrig generate --gates.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - traffic: { packets: 10, seed: 904876, burst: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 943515, burst: 2, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 240, seed: 501630, gap: 128, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 847253, burst: 32, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 80, seed: 33225, gap: 128, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 619916, burst: 32, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 240, seed: 742236, gap: 32, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 232773, burst: 2, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 128, seed: 40085, gap: 128, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 553441, burst: 2, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 28, seed: 652798, burst: 2, gap: 32, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 62109, gap: 8 }
  - run: idle
