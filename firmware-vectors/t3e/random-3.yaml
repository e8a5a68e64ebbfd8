# yaml-language-server: $schema=../../protocols/vector.schema.json
name: random values on every input pin, part 3
description: >-
  Fills every buffer slot, makes the buffers contend at each arbiter, starves the outputs of credits, and uses the
  registers, barriers and check bits, with resets in mid-traffic. The comparison with the model judges all but the last
  packets, which must arrive.
network: { chip: t3e, topology: torus, size: [4, 4, 4], options: { vcTable: time-of-crossing } }
under-test: [0, 2, 3]
steps:
  - traffic: { packets: 26, seed: 300, burst: 1, gap: 1, stalls: 0, programs: true }
  - reset: all
  - traffic: { packets: 100, seed: 3 }
  - run: idle
