# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0/x of a 2 mesh, seed 1, part 3
description: Written by flitrig generate --gates.
network: { chip: mway, topology: mesh, size: [2], options: { processors: 7 } }
under-test: "0/x"
steps:
  - traffic: { packets: 63, seed: 227332, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 289372, burst: 2, gap: 8, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 132, seed: 170917, gap: 32, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 96623, burst: 2, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 24, seed: 38689, burst: 32, gap: 8, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 485438, gap: 32, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 128, seed: 141700, burst: 32, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 660533, burst: 32, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 13, seed: 712232, burst: 2, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 80441, burst: 2, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 26, seed: 474585, burst: 2, gap: 32, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 750263, burst: 2, gap: 8 }
  - run: idle
