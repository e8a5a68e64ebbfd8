# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random programs and raw packets, part 2
description: >-
  Fills every buffer slot, makes the buffers contend for each output, and uses the registers, barriers and check bits.
  Each reset comes in mid-traffic. The comparison with the model judges all but the last packets, which must arrive.
network: { chip: t3e, topology: torus, size: [4, 4, 4], options: { vcTable: time-of-crossing } }
under-test: [2, 3, 0]
steps:
  - traffic: { packets: 18, seed: 200, burst: 1, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 3, seed: 201, burst: 1, gap: 32, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 202, burst: 1, stalls: 8, programs: true }
  - reset: all
  - traffic: { packets: 14, seed: 203, burst: 1, gap: 96, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 204, burst: 1, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 3, seed: 205, burst: 1, gap: 32, stalls: 8, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 206, burst: 1, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 14, seed: 207, burst: 1, gap: 96, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 208, burst: 1, stalls: 8, programs: true }
  - reset: all
  - traffic: { packets: 3, seed: 209, burst: 1, gap: 32, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 210, burst: 1, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 14, seed: 211, burst: 1, gap: 96, stalls: 8, programs: true }
  - reset: all
  - traffic: { packets: 18, seed: 212, burst: 1, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 3, seed: 213, burst: 1, gap: 32, stalls: 4, programs: true }
  - reset: all
  - traffic: { packets: 100, seed: 2 }
  - run: idle
