# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,0 of a 1×1 mesh, seed 1, part 11
description: Written by flitrig generate --gates.
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - traffic: { packets: 32, seed: 704274, burst: 32, gap: 16, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 267592, gap: 32, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 10, seed: 780504, burst: 2, gap: 128, words: 16, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 266201, gap: 8, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 320, seed: 212801, burst: 32, gap: 128, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 463448, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 96, seed: 654064, gap: 128, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 639522, gap: 8, words: 2, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 240, seed: 325411, gap: 128, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 475412, burst: 2, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 512, seed: 831307, burst: 32, gap: 128, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 953279, gap: 8, words: 2, stalls: 6 }
  - run: idle
