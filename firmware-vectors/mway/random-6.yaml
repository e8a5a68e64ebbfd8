# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0/x of a 2 mesh, seed 1, part 6
description: Written by flitrig generate --gates.
network: { chip: mway, topology: mesh, size: [2], options: { processors: 7 } }
under-test: "0/x"
steps:
  - traffic: { packets: 66, seed: 76455, words: 16, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 249161, burst: 32, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 9, seed: 353202, burst: 2, gap: 128, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 192199, burst: 2, gap: 8, words: 2 }
  - run: idle
  - reset: all
  - traffic: { packets: 256, seed: 715843, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 268286, gap: 8, words: 2, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 192, seed: 134667, burst: 32, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 239514, burst: 2, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 308, seed: 86676, burst: 32, gap: 32, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 14, seed: 982652, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 364, seed: 846975, burst: 32, gap: 32, words: 16, programs: true }
  - reset: all
  - traffic: { packets: 16, seed: 128873, gap: 8, stalls: 6 }
  - run: idle
