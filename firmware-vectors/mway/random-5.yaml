# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0/x of a 2 mesh, seed 1, part 5
description: Written by flitrig generate --gates.
network: { chip: mway, topology: mesh, size: [2], options: { processors: 7 } }
under-test: "0/x"
steps:
  - traffic: { packets: 280, seed: 738040, burst: 32, gap: 128, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 37298, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 4, seed: 932329, burst: 2, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 494801, burst: 2, gap: 8 }
  - run: idle
  - reset: all
  - traffic: { packets: 288, seed: 451341, burst: 32, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 137565, burst: 2, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 15, seed: 46818, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 22212, gap: 8, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 54, seed: 851412, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 443807, gap: 8, words: 16, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 512, seed: 762152, burst: 32, words: 2, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 10, seed: 617921, gap: 8, words: 2, stalls: 6 }
  - run: idle
