name: no_reset
top: no_reset
files: [no_reset.v]
clock: clk
combinational: false
pins:
  - { name: i_d, direction: in, width: 8 }
  - { name: i_v, direction: in, width: 1 }
  - { name: i_r, direction: out, width: 1 }
  - { name: o_d, direction: out, width: 8 }
  - { name: o_v, direction: out, width: 1 }
  - { name: o_r, direction: in, width: 1 }
channels:
  - { port: inject, direction: in, protocol: valid-ready, data: i_d, valid: i_v, ready: i_r }
  - { port: eject, direction: out, protocol: valid-ready, data: o_d, valid: o_v, ready: o_r }
fields: { data: [7, 0] }
routing: xy
