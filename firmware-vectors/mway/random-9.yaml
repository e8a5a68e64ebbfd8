# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random traffic through 0/x of a 2 mesh, seed 1, part 9
description: Written by flitrig generate --gates.
network: { chip: mway, topology: mesh, size: [2], options: { processors: 7 } }
under-test: "0/x"
steps:
  - traffic: { packets: 256, seed: 5732, gap: 32, words: 2, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 510827, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 480, seed: 189132, burst: 32, gap: 32, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 701524, burst: 32, gap: 8, words: 2, stalls: 0 }
  - run: idle
  - reset: all
  - traffic: { packets: 32, seed: 482312, burst: 32, gap: 32, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 32, seed: 710837, burst: 32, gap: 32, words: 16 }
  - run: idle
  - reset: all
  - traffic: { packets: 512, seed: 831307, burst: 32, gap: 128, words: 16, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 953279, gap: 8, words: 2, stalls: 6 }
  - run: idle
  - reset: all
  - traffic: { packets: 44, seed: 251053, words: 16, stalls: 6, programs: true }
  - reset: all
  - traffic: { packets: 1, seed: 69962, gap: 8, words: 2 }
  - run: idle
