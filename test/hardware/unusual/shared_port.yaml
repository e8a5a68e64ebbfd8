name: shared_port
top: shared_port
files: [shared_port.v, flit_fifo.v, rr_arbiter.v]
clock: clk
reset: { pin: rst_n, level: 0, ticks: 2 }
combinational: false
pins:
  - { name: rst_n, direction: in, width: 1 }
  - { name: in_d, direction: in, width: 54 }
  - { name: in_v, direction: in, width: 6 }
  - { name: in_r, direction: out, width: 6 }
  - { name: out_d, direction: out, width: 36 }
  - { name: out_v, direction: out, width: 2 }
  - { name: out_r, direction: in, width: 2 }
channels:
  - { port: [s0, s1, s2], direction: in, protocol: valid-ready, vcs: 2, data: in_d, valid: in_v, ready: in_r }
  - { port: [m0, m1], direction: out, protocol: valid-ready, data: out_d, valid: out_v, ready: out_r }
fields: { node: 17, tail: 16, data: [15, 0] }
routing: { m0: 0, m1: 1 }
arbitration: round-robin
