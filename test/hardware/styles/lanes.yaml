# yaml-language-server: $schema=../../../protocols/chip.schema.json
name: lanes
top: lanes_router
files: [lanes_router.v, xy_route.v, vc_switch.v, flit_fifo.v, rr_arbiter.v]
parameters: { FAULT: 0 }
node-parameters: { NODE: node }
clock: clk_i
reset: { pin: rst_ni, level: 0, ticks: 2 }
combinational: true
pins:
  - { name: rst_ni, direction: in, width: 1 }
  - { name: north_flit_i, direction: in, width: 18 }
  - { name: north_valid_i, direction: in, width: 2 }
  - { name: north_ready_o, direction: out, width: 2 }
  - { name: north_flit_o, direction: out, width: 18 }
  - { name: north_valid_o, direction: out, width: 2 }
  - { name: north_ready_i, direction: in, width: 2 }
  - { name: east_flit_i, direction: in, width: 18 }
  - { name: east_valid_i, direction: in, width: 2 }
  - { name: east_ready_o, direction: out, width: 2 }
  - { name: east_flit_o, direction: out, width: 18 }
  - { name: east_valid_o, direction: out, width: 2 }
  - { name: east_ready_i, direction: in, width: 2 }
  - { name: south_flit_i, direction: in, width: 18 }
  - { name: south_valid_i, direction: in, width: 2 }
  - { name: south_ready_o, direction: out, width: 2 }
  - { name: south_flit_o, direction: out, width: 18 }
  - { name: south_valid_o, direction: out, width: 2 }
  - { name: south_ready_i, direction: in, width: 2 }
  - { name: west_flit_i, direction: in, width: 18 }
  - { name: west_valid_i, direction: in, width: 2 }
  - { name: west_ready_o, direction: out, width: 2 }
  - { name: west_flit_o, direction: out, width: 18 }
  - { name: west_valid_o, direction: out, width: 2 }
  - { name: west_ready_i, direction: in, width: 2 }
  - { name: local_flit_i, direction: in, width: 18 }
  - { name: local_valid_i, direction: in, width: 2 }
  - { name: local_ready_o, direction: out, width: 2 }
  - { name: local_flit_o, direction: out, width: 18 }
  - { name: local_valid_o, direction: out, width: 2 }
  - { name: local_ready_i, direction: in, width: 2 }
channels:
  - port: { x+: east, x-: west, y+: north, y-: south, inject: local }
    direction: in
    protocol: valid-ready
    vcs: 2
    data: '*_flit_i'
    valid: '*_valid_i'
    ready: '*_ready_o'
  - port: { x+: east, x-: west, y+: north, y-: south, eject: local }
    direction: out
    protocol: valid-ready
    vcs: 2
    data: '*_flit_o'
    valid: '*_valid_o'
    ready: '*_ready_i'
fields:
  type: { bits: [17, 16], head: 0, body: 1, tail: 2, single: 3 }
  data: [15, 0]
  node: [3, 0]
routing: xy
vc-classes: 2
arbitration: round-robin
