name: two_stage
top: two_stage
files: [two_stage.v, flit_fifo.v, rr_arbiter.v]
clock: clk
reset: { pin: rst_n, level: 0, ticks: 2 }
combinational: false
pins:
  - { name: rst_n, direction: in, width: 1 }
  - { name: in_d, direction: in, width: 36 }
  - { name: in_v, direction: in, width: 16 }
  - { name: in_r, direction: out, width: 16 }
  - { name: out_d, direction: out, width: 18 }
  - { name: out_v, direction: out, width: 1 }
  - { name: out_r, direction: in, width: 1 }
channels:
  - { port: [s0, s1], direction: in, protocol: valid-ready, vcs: 8, data: in_d, valid: in_v, ready: in_r }
  - { port: m0, direction: out, protocol: valid-ready, data: out_d, valid: out_v, ready: out_r }
fields: { node: 17, tail: 16, data: [15, 0] }
routing: { m0: [0, 1] }
arbitration: round-robin
