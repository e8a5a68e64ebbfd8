# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0,1 of a 2×5 mesh, seed 1, part 1
description: Written by flitrig generate --gates.
network: { chip: mrc, topology: mesh, size: [2, 5] }
under-test: [0, 1]
steps:
  - traffic: { packets: 64, seed: 781302, burst: 32, gap: 32, words: 16 }
  - reset: all
  - traffic: { packets: 2, seed: 752815, burst: 2, gap: 8 }
  - run: idle
