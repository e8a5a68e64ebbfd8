# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random programs and raw packets, part 1
description: >-
  Fills every buffer slot, makes the buffers contend for each output, and uses the registers, barriers and check bits.
  Each reset comes in mid-traffic. The comparison with the model judges all but the last packets, which must arrive.
network: { chip: t3e, topology: torus, size: [4, 4, 4], options: { vcTable: time-of-crossing } }
under-test: [1, 1, 1]
steps:
  - traffic: { packets: 18, seed: 100, burst: 1, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 3, seed: 101, burst: 1, gap: 32, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 102, burst: 1, stalls: 8, programs: true }
  - reset: all
  - traffic: { packets: 14, seed: 103, burst: 1, gap: 96, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 104, burst: 1, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 3, seed: 105, burst: 1, gap: 32, stalls: 8, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 106, burst: 1, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 14, seed: 107, burst: 1, gap: 96, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 108, burst: 1, stalls: 8, programs: true }
  - reset: all
  - traffic: { packets: 3, seed: 109, burst: 1, gap: 32, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 110, burst: 1, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 14, seed: 111, burst: 1, gap: 96, stalls: 8, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 112, burst: 1, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 3, seed: 113, burst: 1, gap: 32, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 100, seed: 1 }
  - run: idle
