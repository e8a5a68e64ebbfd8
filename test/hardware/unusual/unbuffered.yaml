name: unbuffered
top: unbuffered
files: [unbuffered.v]
clock: clk
reset: { pin: rst_n, level: 0, ticks: 2 }
combinational: true
pins:
  - { name: rst_n, direction: in, width: 1 }
  - { name: in_d, direction: in, width: 34 }
  - { name: in_v, direction: in, width: 6 }
  - { name: in_r, direction: out, width: 6 }
  - { name: out_d, direction: out, width: 17 }
  - { name: out_v, direction: out, width: 3 }
channels:
  - { port: [s0, s1], direction: in, protocol: valid-ready, vcs: 3, data: in_d, valid: in_v, ready: in_r }
  - { port: m0, direction: out, protocol: valid, vcs: 3, data: out_d, valid: out_v }
fields: { node: 16, data: [15, 0] }
routing: { m0: [0, 1] }
vc-classes: 3
arbitration: round-robin
