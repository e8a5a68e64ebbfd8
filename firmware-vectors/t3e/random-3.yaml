# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random programs and raw packets, part 3
description: >-
  Fills every buffer slot, makes the buffers contend for each output, and uses the registers, barriers and check bits.
  Each reset comes in mid-traffic. The comparison with the model judges all but the last packets, which must arrive.
network: { chip: t3e, topology: torus, size: [4, 4, 4], options: { vcTable: time-of-crossing } }
under-test: [0, 2, 3]
steps:
  - traffic: { packets: 18, seed: 300, burst: 1, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 3, seed: 301, burst: 1, gap: 32, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 302, burst: 1, stalls: 8, programs: true }
  - reset: all
  - traffic: { packets: 14, seed: 303, burst: 1, gap: 96, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 304, burst: 1, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 3, seed: 305, burst: 1, gap: 32, stalls: 8, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 306, burst: 1, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 14, seed: 307, burst: 1, gap: 96, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 308, burst: 1, stalls: 8, programs: true }
  - reset: all
  - traffic: { packets: 3, seed: 309, burst: 1, gap: 32, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 310, burst: 1, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 14, seed: 311, burst: 1, gap: 96, stalls: 8, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 312, burst: 1, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 3, seed: 313, burst: 1, gap: 32, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 100, seed: 3 }
  - run: idle
