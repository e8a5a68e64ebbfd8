# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 3×3 mesh, seed 1, part 8
description: Written by flitrig generate --gates.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - traffic: { packets: 240, seed: 501630, gap: 128, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 847253, burst: 32, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 96, seed: 851412, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 443807, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 128, seed: 309867, gap: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 568329, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 399104, burst: 2, gap: 32, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 244287, burst: 2, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 224, seed: 279518, burst: 32, gap: 32, words: 2 }
  - reset: all
  - traffic: { packets: 16, seed: 389870, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 243569, gap: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 13860, gap: 32, stalls: 0 }
  - run: idle
