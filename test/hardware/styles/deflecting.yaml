# yaml-language-server: $schema=../../../protocols/chip.schema.json
name: deflecting
top: deflecting_router
files: [deflecting_router.v]
parameters: { FAULT: 0 }
node-parameters: { X: x, Y: y }
clock: clk_i
reset: { pin: rst_ni, level: 0, ticks: 2 }
combinational: true
pins:
  - { name: rst_ni, direction: in, width: 1 }
  - { name: west_x_i, direction: in, width: 4 }
  - { name: west_y_i, direction: in, width: 4 }
  - { name: west_data_i, direction: in, width: 16 }
  - { name: west_valid_i, direction: in, width: 1 }
  - { name: south_x_i, direction: in, width: 4 }
  - { name: south_y_i, direction: in, width: 4 }
  - { name: south_data_i, direction: in, width: 16 }
  - { name: south_valid_i, direction: in, width: 1 }
  - { name: inject_x_i, direction: in, width: 4 }
  - { name: inject_y_i, direction: in, width: 4 }
  - { name: inject_data_i, direction: in, width: 16 }
  - { name: inject_valid_i, direction: in, width: 1 }
  - { name: inject_ready_o, direction: out, width: 1 }
  - { name: east_x_o, direction: out, width: 4 }
  - { name: east_y_o, direction: out, width: 4 }
  - { name: east_data_o, direction: out, width: 16 }
  - { name: east_valid_o, direction: out, width: 1 }
  - { name: north_x_o, direction: out, width: 4 }
  - { name: north_y_o, direction: out, width: 4 }
  - { name: north_data_o, direction: out, width: 16 }
  - { name: north_valid_o, direction: out, width: 1 }
  - { name: eject_valid_o, direction: out, width: 1 }
channels:
  - port: { x-: west, y-: south }
    direction: in
    protocol: valid
    data: ['*_x_i', '*_y_i', '*_data_i']
    valid: '*_valid_i'
  - port: inject
    direction: in
    protocol: valid-ready
    data: [inject_x_i, inject_y_i, inject_data_i]
    valid: inject_valid_i
    ready: inject_ready_o
  - port: { x+: east, y+: north }
    direction: out
    protocol: valid
    data: ['*_x_o', '*_y_o', '*_data_o']
    valid: '*_valid_o'
  - port: eject
    direction: out
    protocol: valid
    data: [north_x_o, north_y_o, north_data_o]
    valid: eject_valid_o
fields: { x: [23, 20], y: [19, 16], data: [15, 0] }
routing: xy
deflection: [x+]
arbitration: any
