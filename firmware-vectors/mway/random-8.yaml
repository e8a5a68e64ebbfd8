# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0/x of a 2 mesh, seed 1, part 8
description: Written by flitrig generate --gates.
network: { chip: mway, topology: mesh, size: [2], options: { processors: 7 } }
under-test: "0/x"
steps:
  - traffic: { packets: 60, seed: 33225, gap: 128, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 619916, burst: 32, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 12, seed: 810195, burst: 2, gap: 128, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 526614, burst: 2, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 195, seed: 501630, gap: 128, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 847253, burst: 32, gap: 8, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 66, seed: 112971, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 647165, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 196, seed: 884281, burst: 32, words: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 147423, burst: 32, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 288, seed: 477593, burst: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 373050, burst: 2, gap: 8, words: 2, stalls: 0 }
  - run: idle
