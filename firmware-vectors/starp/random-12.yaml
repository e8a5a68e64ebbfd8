# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,0 of a 1×1 mesh, seed 1, part 12
description: Written by flitrig generate --gates.
network: { chip: starp, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - traffic: { packets: 32, seed: 10600, burst: 32, gap: 32, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 341940, burst: 32, gap: 32, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 480, seed: 645038, burst: 32, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 590213, burst: 2, gap: 8, words: 16 }
  - run: idle
