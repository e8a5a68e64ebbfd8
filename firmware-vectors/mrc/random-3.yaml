# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 31,0 of a 64×2 mesh, seed 1, part 3
description: Written by flitrig generate --gates.
network: { chip: mrc, topology: mesh, size: [64, 2] }
under-test: [31, 0]
steps:
  - traffic: { packets: 128, seed: 832582, gap: 128, words: 16, stalls: 6 }
  - run: idle
