# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,0 of a 1×1 mesh, seed 1, part 6
description: Written by flitrig generate --gates.
network: { chip: vc, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - traffic: { packets: 320, seed: 212801, burst: 32, gap: 128, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 463448, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 128, seed: 309867, gap: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 568329, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 80, seed: 275005, gap: 128, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 151900, burst: 2, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 240, seed: 252843, gap: 128, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 493217, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 160, seed: 135213, burst: 32, gap: 128, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 208325, burst: 32, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 6, seed: 272910, burst: 2, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 698382, burst: 2, gap: 8, stalls: 6 }
  - run: idle
