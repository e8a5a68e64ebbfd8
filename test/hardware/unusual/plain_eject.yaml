name: plain_eject
top: plain_eject
files: [plain_eject.v, vc_switch.v, flit_fifo.v, rr_arbiter.v]
node-parameters: { X: x }
clock: clk
reset: { pin: rst_n, level: 0, ticks: 2 }
pins:
  - { name: rst_n, direction: in, width: 1 }
  - { name: i_d, direction: in, width: 54 }
  - { name: i_v, direction: in, width: 6 }
  - { name: i_r, direction: out, width: 6 }
  - { name: o_d, direction: out, width: 36 }
  - { name: o_v, direction: out, width: 4 }
  - { name: o_r, direction: in, width: 4 }
  - { name: e_d, direction: out, width: 18 }
  - { name: e_v, direction: out, width: 1 }
  - { name: e_r, direction: in, width: 1 }
channels:
  - {
      port: [x+, x-, inject],
      direction: in,
      protocol: valid-ready,
      vcs: 2,
      data: i_d,
      valid: i_v,
      ready: i_r,
    }
  - { port: [x+, x-], direction: out, protocol: valid-ready, vcs: 2, data: o_d, valid: o_v, ready: o_r }
  - { port: eject, direction: out, protocol: valid-ready, data: e_d, valid: e_v, ready: e_r }
fields: { x: [17, 16], data: [15, 0] }
routing: xy
vc-classes: 2
arbitration: round-robin
