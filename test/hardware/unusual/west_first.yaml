name: west_first
top: west_first
files: [west_first.v, vc_switch.v, flit_fifo.v, rr_arbiter.v]
node-parameters: { X: x, Y: y }
clock: clk
reset: { pin: rst_n, level: 0, ticks: 2 }
combinational: false
pins:
  - { name: rst_n, direction: in, width: 1 }
  - { name: i_d, direction: in, width: 100 }
  - { name: i_v, direction: in, width: 5 }
  - { name: i_r, direction: out, width: 5 }
  - { name: o_d, direction: out, width: 100 }
  - { name: o_v, direction: out, width: 5 }
  - { name: o_r, direction: in, width: 5 }
channels:
  - {
      port: [x+, x-, y+, y-, inject],
      direction: in,
      protocol: valid-ready,
      data: i_d,
      valid: i_v,
      ready: i_r,
    }
  - {
      port: [x+, x-, y+, y-, eject],
      direction: out,
      protocol: valid-ready,
      data: o_d,
      valid: o_v,
      ready: o_r,
    }
fields: { x: [19, 18], y: [17, 16], data: [15, 0] }
routing: minimal
unconnected: { y+: [x-], y-: [x-] }
arbitration: round-robin
