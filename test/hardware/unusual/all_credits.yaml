name: all_credits
top: all_credits
files: [all_credits.v]
clock: clk_i
reset: { pin: rst_ni, level: 0, ticks: 2 }
combinational: true
pins:
  - { name: rst_ni, direction: in, width: 1 }
  - { name: x_i, direction: in, width: 4, tie: x }
  - { name: link_flit_i, direction: in, width: 17 }
  - { name: host_flit_i, direction: in, width: 17 }
  - { name: link_valid_i, direction: in, width: 1 }
  - { name: host_valid_i, direction: in, width: 1 }
  - { name: link_credit_i, direction: in, width: 1 }
  - { name: host_ready_i, direction: in, width: 1 }
  - { name: link_flit_o, direction: out, width: 17 }
  - { name: host_flit_o, direction: out, width: 17 }
  - { name: link_valid_o, direction: out, width: 1 }
  - { name: host_valid_o, direction: out, width: 1 }
  - { name: host_ready_o, direction: out, width: 1 }
  - { name: link_credit_o, direction: out, width: 1 }
channels:
  - port: x-
    direction: in
    protocol: credit
    credits: 100
    data: link_flit_i
    valid: link_valid_i
    credit: link_credit_o
  - port: x+
    direction: out
    protocol: credit
    credits: 100
    data: link_flit_o
    valid: link_valid_o
    credit: link_credit_i
  - port: inject
    direction: in
    protocol: valid-ready
    data: host_flit_i
    valid: host_valid_i
    ready: host_ready_o
  - port: eject
    direction: out
    protocol: valid-ready
    data: host_flit_o
    valid: host_valid_o
    ready: host_ready_i
fields: { tail: 16, data: [15, 0], x: [3, 0] }
routing: xy
arbitration: any
self: false
