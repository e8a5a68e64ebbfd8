# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0/x of a 2 mesh, seed 1, part 7
description: Written by flitrig generate --gates.
network: { chip: mway, topology: mesh, size: [2], options: { processors: 7 } }
under-test: "0/x"
steps:
  - traffic: { packets: 90, seed: 450355, gap: 128, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 146830, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 23, seed: 281572, burst: 2, gap: 128, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 577883, gap: 8, words: 2 }
  - run: idle
  - reset: all
  - traffic: { packets: 1, seed: 553803, burst: 2, gap: 128, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 42798, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 320, seed: 212801, burst: 32, gap: 128, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 463448, burst: 32, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 26, seed: 122048, burst: 2, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 735141, burst: 32, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 90, seed: 736884, burst: 32, gap: 32, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 658006, gap: 8, words: 16 }
  - run: idle
