name: one_credit_wire
top: one_credit_wire
files: [one_credit_wire.v]
clock: clk
reset: { pin: rst_n, level: 0, ticks: 2 }
combinational: true
pins:
  - { name: rst_n, direction: in, width: 1 }
  - { name: i_d, direction: in, width: 9 }
  - { name: i_v, direction: in, width: 4 }
  - { name: i_r, direction: out, width: 4 }
  - { name: o_d, direction: out, width: 9 }
  - { name: o_v, direction: out, width: 4 }
  - { name: o_c, direction: in, width: 1 }
  - { name: o_c_vc, direction: in, width: 2 }
channels:
  - { port: in, direction: in, protocol: valid-ready, vcs: 4, data: i_d, valid: i_v, ready: i_r, hold: true }
  - {
      port: out,
      direction: out,
      protocol: credit,
      credits: 512,
      vcs: 4,
      data: o_d,
      valid: o_v,
      credit: o_c,
      credit-vc: o_c_vc,
    }
fields: { node: 8, data: [7, 0] }
routing: { out: 0 }
vc-classes: 4
arbitration: any
