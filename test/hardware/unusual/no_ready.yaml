name: no_ready
top: no_ready
files: [no_ready.v, vc_switch.v, flit_fifo.v, rr_arbiter.v]
clock: clk
reset: { pin: rst_n, level: 0, ticks: 2 }
pins:
  - { name: rst_n, direction: in, width: 1 }
  - { name: i_d, direction: in, width: 36 }
  - { name: i_v, direction: in, width: 2 }
  - { name: o_d, direction: out, width: 18 }
  - { name: o_v, direction: out, width: 1 }
  - { name: o_r, direction: in, width: 1 }
  - { name: odd, direction: out, width: 1 }
channels:
  - { port: [s0, s1], direction: in, protocol: valid, data: i_d, valid: i_v }
  - { port: m, direction: out, protocol: valid-ready, data: o_d, valid: o_v, ready: o_r }
fields: { node: 17, tail: 16, data: [15, 0] }
routing: { m: [0, 1] }
arbitration: round-robin
