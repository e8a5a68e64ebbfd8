# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 4,4 of a 9×9 mesh, seed 1, part 1
description: Written by flitrig generate --gates.
network: { chip: mosaic, topology: mesh, size: [9, 9] }
under-test: [4, 4]
steps:
  - traffic: { packets: 160, seed: 965700, burst: 32, gap: 128, words: 2 }
  - reset: all
  - traffic: { packets: 32, seed: 245747, burst: 32, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 112, seed: 187204, words: 2, stalls: 0 }
  - reset: all
  - traffic: { packets: 32, seed: 329049, burst: 32, gap: 8, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 32, seed: 185012, burst: 32, gap: 8, words: 2, stalls: 0 }
  - reset: all
  - traffic: { packets: 16, seed: 107090, gap: 32, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 80, seed: 470180, gap: 32, words: 16, stalls: 6 }
  - reset: all
  - traffic: { packets: 16, seed: 294509, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 2, seed: 507272, burst: 2, gap: 8, words: 16, stalls: 6 }
  - reset: all
  - traffic: { packets: 32, seed: 471480, burst: 32, gap: 32, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 16, seed: 748231, gap: 128, words: 2, stalls: 0 }
  - reset: all
  - traffic: { packets: 16, seed: 203281, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 192, seed: 234675, burst: 32, gap: 32, words: 2, stalls: 0 }
  - run: idle
