# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 3×3 mesh, seed 1, part 10
description: Written by flitrig generate --gates.
network: { chip: starp, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - traffic: { packets: 32, seed: 10600, burst: 32, gap: 32, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 341940, burst: 32, gap: 32, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 144, seed: 692884, gap: 32, words: 16, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 770093, burst: 32, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 32, seed: 649524, burst: 32, gap: 16, stalls: 0 }
  - reset: all
  - traffic: { packets: 64, seed: 144409, burst: 32, gap: 32 }
  - run: idle
