# yaml-language-server: $schema=../../../protocols/chip.schema.json
# `flitrig wrap` drafts all but the fields and what follows them.
name: mesh_router
top: mesh_router
files: [mesh_router.v]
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
  - { port: [x+, x-, y+, y-, inject], direction: in, protocol: valid-ready, data: in_flit_i, valid: in_valid_i, ready: in_ready_o }
  - { port: [x+, x-, y+, y-, eject], direction: out, protocol: valid-ready, data: out_flit_o, valid: out_valid_o, ready: out_ready_i }
fields: { tail: 16, data: [15, 0], y: [7, 4], x: [3, 0] }

routing: xy
arbitration: round-robin
