# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,0 of a 1×1 mesh, seed 1, part 7
description: Written by flitrig generate --gates.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - traffic: { packets: 512, seed: 831307, burst: 32, gap: 128, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 953279, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 30, seed: 810195, burst: 2, gap: 128, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 526614, burst: 2, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 6, seed: 278888, burst: 2, gap: 128, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 12174, burst: 2, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 12, seed: 139389, burst: 2, gap: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 115866, burst: 2, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 240, seed: 325411, gap: 128, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 475412, burst: 2, gap: 8, words: 16, stalls: 6 }
  - run: idle
