# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0/x of a 2 mesh, seed 1, part 4
description: Written by flitrig generate --gates.
network: { chip: mway, topology: mesh, size: [2], options: { processors: 7 } }
under-test: "0/x"
steps:
  - traffic: { packets: 224, seed: 404046, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 479403, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 53, seed: 48659, gap: 32, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 17163, gap: 8, words: 2 }
  - run: idle
  - reset: all
  - traffic: { packets: 64, seed: 149822, burst: 32, gap: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 751694, burst: 2, gap: 8, words: 2, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 182, seed: 586264, burst: 32, gap: 128, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 817869, burst: 2, gap: 8, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 2, seed: 144761, burst: 2, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 20, seed: 428940, burst: 32, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 154, seed: 333767, burst: 32, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 135156, burst: 2, gap: 8, stalls: 6 }
  - run: idle
