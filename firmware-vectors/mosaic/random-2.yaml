# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 1,1 of a 3×3 mesh, seed 1, part 2
description: Written by flitrig generate --gates.
network: { chip: mosaic, topology: mesh, size: [3, 3] }
under-test: [1, 1]
steps:
  - traffic: { packets: 32, seed: 147341, burst: 32, gap: 16, words: 2 }
  - reset: all
  - traffic: { packets: 2, seed: 890797, burst: 2, gap: 32, words: 16, stalls: 6 }
  - run: idle
