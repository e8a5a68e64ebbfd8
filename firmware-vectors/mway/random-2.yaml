# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0/x of a 2 mesh, seed 1, part 2
description: Written by flitrig generate --gates.
network: { chip: mway, topology: mesh, size: [2], options: { processors: 7 } }
under-test: "0/x"
steps:
  - traffic: { packets: 240, seed: 357248, gap: 32, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 267613, burst: 32, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 63, seed: 928623, burst: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 939140, burst: 32, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 416, seed: 931243, burst: 32, gap: 32, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 871036, burst: 32, gap: 8, words: 16, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 88, seed: 428734, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 4135, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 308, seed: 359075, burst: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 102770, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 60, seed: 332963, burst: 32, gap: 128, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 75754, gap: 8, words: 16, stalls: 0 }
  - run: idle
