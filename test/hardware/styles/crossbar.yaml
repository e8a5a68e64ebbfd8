# yaml-language-server: $schema=../../../protocols/chip.schema.json
name: crossbar
top: crossbar_router
files: [crossbar_router.v, vc_switch.v, flit_fifo.v, rr_arbiter.v]
parameters: { FAULT: 0 }
clock: clk_i
reset: { pin: rst_ni, level: 0, ticks: 2 }
combinational: false
pins:
  - { name: rst_ni, direction: in, width: 1 }
  - { name: s_axis_tdata_i, direction: in, width: 48 }
  - { name: s_axis_tdest_i, direction: in, width: 12 }
  - { name: s_axis_tlast_i, direction: in, width: 3 }
  - { name: s_axis_tvalid_i, direction: in, width: 3 }
  - { name: s_axis_tready_o, direction: out, width: 3 }
  - { name: m_axis_tdata_o, direction: out, width: 64 }
  - { name: m_axis_tlast_o, direction: out, width: 4 }
  - { name: m_axis_tvalid_o, direction: out, width: 4 }
  - { name: m_axis_tready_i, direction: in, width: 4 }
channels:
  - port: [s0, s1, s2]
    direction: in
    protocol: valid-ready
    data: [s_axis_tdest_i, s_axis_tlast_i, s_axis_tdata_i]
    valid: s_axis_tvalid_i
    ready: s_axis_tready_o
  - port: [m0, m1, m2, m3]
    direction: out
    protocol: valid-ready
    data: [m_axis_tlast_o, m_axis_tdata_o]
    valid: m_axis_tvalid_o
    ready: m_axis_tready_i
fields: { node: [20, 17], tail: 16, data: [15, 0] }
routing: { m0: [0, 2], m1: 3, m2: [4, 9], m3: [10, 15] }
arbitration: round-robin
