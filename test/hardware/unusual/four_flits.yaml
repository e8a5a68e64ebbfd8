name: four_flits
top: four_flits
files: [four_flits.v, vc_switch.v, flit_fifo.v, rr_arbiter.v]
node-parameters: { X: x }
clock: clk
reset: { pin: rst_n, level: 0, ticks: 2 }
combinational: false
pins:
  - { name: rst_n, direction: in, width: 1 }
  - { name: i_d, direction: in, width: 38 }
  - { name: i_v, direction: in, width: 2 }
  - { name: i_r, direction: out, width: 2 }
  - { name: o_d, direction: out, width: 38 }
  - { name: o_v, direction: out, width: 2 }
  - { name: o_r, direction: in, width: 2 }
channels:
  - { port: [x-, inject], direction: in, protocol: valid-ready, data: i_d, valid: i_v, ready: i_r }
  - { port: [x+, eject], direction: out, protocol: valid-ready, data: o_d, valid: o_v, ready: o_r }
fields: { x: [18, 17], tail: 16, data: [15, 0] }
routing: xy
arbitration: round-robin
shortest-packet: 4
longest-packet: 4
