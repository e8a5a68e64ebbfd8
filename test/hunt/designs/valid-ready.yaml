# The example mesh router, with all the rules that it keeps.
name: mesh_router
top: mesh_router
files: [../../../hardware/examples/mesh-router/mesh_router.v]
clock: clk_i
reset: { pin: rst_ni, level: 0, ticks: 4 }
combinational: false
pins:
  - { name: rst_ni, direction: in, width: 1 }
  - { name: x_i, direction: in, width: 4, tie: x }
  - { name: y_i, direction: in, width: 4, tie: y }
  - { name: in_flit_i, direction: in, width: 85 }
  - { name: in_valid_i, direction: in, width: 5 }
  - { name: in_ready_o, direction: out, width: 5 }
  - { name: out_flit_o, direction: out, width: 85 }
  - { name: out_valid_o, direction: out, width: 5 }
  - { name: out_ready_i, direction: in, width: 5 }
channels:
  - {
      port: x+,
      direction: in,
      protocol: valid-ready,
      data: 'in_flit_i[16:0]',
      valid: 'in_valid_i[0]',
      ready: 'in_ready_o[0]',
    }
  - {
      port: x-,
      direction: in,
      protocol: valid-ready,
      data: 'in_flit_i[33:17]',
      valid: 'in_valid_i[1]',
      ready: 'in_ready_o[1]',
    }
  - {
      port: y+,
      direction: in,
      protocol: valid-ready,
      data: 'in_flit_i[50:34]',
      valid: 'in_valid_i[2]',
      ready: 'in_ready_o[2]',
    }
  - {
      port: y-,
      direction: in,
      protocol: valid-ready,
      data: 'in_flit_i[67:51]',
      valid: 'in_valid_i[3]',
      ready: 'in_ready_o[3]',
    }
  - {
      port: inject,
      direction: in,
      protocol: valid-ready,
      data: 'in_flit_i[84:68]',
      valid: 'in_valid_i[4]',
      ready: 'in_ready_o[4]',
    }
  - {
      port: x+,
      direction: out,
      protocol: valid-ready,
      data: 'out_flit_o[16:0]',
      valid: 'out_valid_o[0]',
      ready: 'out_ready_i[0]',
    }
  - {
      port: x-,
      direction: out,
      protocol: valid-ready,
      data: 'out_flit_o[33:17]',
      valid: 'out_valid_o[1]',
      ready: 'out_ready_i[1]',
    }
  - {
      port: y+,
      direction: out,
      protocol: valid-ready,
      data: 'out_flit_o[50:34]',
      valid: 'out_valid_o[2]',
      ready: 'out_ready_i[2]',
    }
  - {
      port: y-,
      direction: out,
      protocol: valid-ready,
      data: 'out_flit_o[67:51]',
      valid: 'out_valid_o[3]',
      ready: 'out_ready_i[3]',
    }
  - {
      port: eject,
      direction: out,
      protocol: valid-ready,
      data: 'out_flit_o[84:68]',
      valid: 'out_valid_o[4]',
      ready: 'out_ready_i[4]',
    }
fields: { tail: 16, data: [15, 0], y: [7, 4], x: [3, 0] }
routing: xy
arbitration: round-robin
