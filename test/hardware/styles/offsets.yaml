# yaml-language-server: $schema=../../../protocols/chip.schema.json
name: offsets
top: offsets_router
files: [offsets_router.v, xy_route.v, vc_switch.v, flit_fifo.v, rr_arbiter.v]
parameters: { FAULT: 0 }
clock: clk_i
reset: { pin: rst_ni, level: 0, ticks: 2 }
combinational: true
pins:
  - { name: rst_ni, direction: in, width: 1 }
  - { name: in_flit_i, direction: in, width: 90 }
  - { name: in_valid_i, direction: in, width: 5 }
  - { name: in_vc_i, direction: in, width: 5 }
  - { name: in_ready_o, direction: out, width: 5 }
  - { name: out_flit_o, direction: out, width: 90 }
  - { name: out_valid_o, direction: out, width: 5 }
  - { name: out_vc_o, direction: out, width: 5 }
  - { name: out_ready_i, direction: in, width: 5 }
channels:
  - port: [x+, x-, y+, y-, inject]
    direction: in
    protocol: valid-ready
    vcs: 2
    data: in_flit_i
    valid: in_valid_i
    vc: in_vc_i
    ready: in_ready_o
  - port: [x+, x-, y+, y-, eject]
    direction: out
    protocol: valid-ready
    vcs: 2
    data: out_flit_o
    valid: out_valid_o
    vc: out_vc_o
    ready: out_ready_i
fields:
  type: { bits: [17, 16], head: 1, body: 2, tail: 3 }
  data: [15, 0]
  length: [15, 8]
  x: { bits: [7, 4], offset: twos-complement }
  y: { bits: [3, 0], offset: twos-complement }
routing: xy
vc-classes: 2
arbitration: round-robin
self: false
