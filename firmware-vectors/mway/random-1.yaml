# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0/x of a 2 mesh, seed 1, part 1
description: Written by flitrig generate --gates.
network: { chip: mway, topology: mesh, size: [2], options: { processors: 7 } }
under-test: "0/x"
steps:
  - traffic: { packets: 448, seed: 616930, burst: 32, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 646767, burst: 2, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 512, seed: 560969, burst: 32, gap: 128, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 2, seed: 247978, burst: 2, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 32, seed: 96602, burst: 2, gap: 32, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 855334, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 14, seed: 158944, burst: 2, gap: 32, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 354902, burst: 2, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 25, seed: 886049, burst: 2, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 266997, burst: 2, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 216, seed: 134392, burst: 32, gap: 32, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 192064, burst: 32, gap: 8, words: 16, stalls: 0 }
  - run: idle
