name: offset_ring
top: offset_ring
files: [offset_ring.v]
parameters: { N: 3 }
clock: clk
reset: { pin: rst_n, level: 0, ticks: 2 }
combinational: true
pins:
  - { name: rst_n, direction: in, width: 1 }
  - { name: w_d, direction: in, width: 18 }
  - { name: w_v, direction: in, width: 1 }
  - { name: i_d, direction: in, width: 18 }
  - { name: i_v, direction: in, width: 1 }
  - { name: i_r, direction: out, width: 1 }
  - { name: e_d, direction: out, width: 18 }
  - { name: e_v, direction: out, width: 1 }
  - { name: o_d, direction: out, width: 18 }
  - { name: o_v, direction: out, width: 1 }
  - { name: o_r, direction: in, width: 1 }
channels:
  - { port: x-, direction: in, protocol: valid, data: w_d, valid: w_v }
  - { port: inject, direction: in, protocol: valid-ready, data: i_d, valid: i_v, ready: i_r }
  - { port: x+, direction: out, protocol: valid, data: e_d, valid: e_v }
  - { port: eject, direction: out, protocol: valid-ready, data: o_d, valid: o_v, ready: o_r }
fields: { x: { bits: [17, 16], offset: unsigned }, data: [15, 0] }
routing: xy
deflection: [x+]
arbitration: any
self: false
