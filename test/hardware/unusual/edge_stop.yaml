name: edge_stop
top: edge_stop
files: [edge_stop.v]
node-parameters: { X: x }
clock: clk
reset: { pin: rst_n, level: 0, ticks: 2 }
combinational: true
pins:
  - { name: rst_n, direction: in, width: 1 }
  - { name: l_d, direction: in, width: 40 }
  - { name: l_v, direction: in, width: 2 }
  - { name: i_d, direction: in, width: 20 }
  - { name: i_v, direction: in, width: 1 }
  - { name: i_r, direction: out, width: 1 }
  - { name: o_d, direction: out, width: 60 }
  - { name: o_v, direction: out, width: 3 }
channels:
  - { port: [x+, x-], direction: in, protocol: valid, data: l_d, valid: l_v }
  - { port: inject, direction: in, protocol: valid-ready, data: i_d, valid: i_v, ready: i_r }
  - { port: [x+, x-, eject], direction: out, protocol: valid, data: o_d, valid: o_v }
fields: { x: [19, 16], data: [15, 0] }
routing: xy
deflection: [x+, x-]
arbitration: any
