# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,0 of a 1×1 mesh, seed 1, part 2
description: Written by flitrig generate --gates.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - traffic: { packets: 480, seed: 749335, burst: 32, gap: 32, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 663614, burst: 2, gap: 8, words: 2 }
  - run: idle
  - reset: all
  - traffic: { packets: 80, seed: 135081, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 519863, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 96, seed: 851412, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 443807, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 20, seed: 408807, burst: 2, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 261751, gap: 8, words: 2 }
  - run: idle
  - reset: all
  - traffic: { packets: 480, seed: 189132, burst: 32, gap: 32, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 701524, burst: 32, gap: 8, words: 2, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 80, seed: 454718, gap: 32, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 365876, burst: 2, gap: 8, words: 16 }
  - run: idle
