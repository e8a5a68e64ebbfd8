# yaml-language-server: $schema=../../protocols/vector.schema.json
name: reset empties a blocked router
description: >-
  The three symbols that fill an input are gone after one cycle of reset, the output is free, and the next
  packet is routed afresh.
network: { chip: mosaic, topology: mesh, size: [1, 1] }
under-test: [0, 0]
steps:
  - stall: { node: [0, 0], port: x+, cycles: 20 }
  - inject: { node: [0, 0], port: x-, flits: [3, 5, 7] } # 3 + T
  - run: 10
  - expect: { node: [0, 0], pins: { xp_data_out: 2, xm_ack_out: 0 } }
  - drive: { node: [0, 0], pins: { reset: 1 } }
  - run: 1
  - drive: { node: [0, 0], pins: { reset: release } }
  - expect: { node: [0, 0], pins: { xp_data_out: 7, xm_ack_out: 1 } }
  - run: idle
  - inject: { node: [0, 0], flits: [5, 2, 5, 4, 1, 7] } # + 2 + . 1 T
  - run: idle
  - expect: { node: [0, 0], port: x+, flits: [1, 5, 4, 1, 7] } # 1 + . 1 T
