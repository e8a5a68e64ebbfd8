# yaml-language-server: $schema=../../../protocols/chip.schema.json
name: lookahead
top: lookahead_router
files: [lookahead_router.v, xy_route.v, vc_switch.v, flit_fifo.v, rr_arbiter.v]
parameters: { FAULT: 0 }
clock: clk_i
reset: { pin: rst_ni, level: 0, ticks: 2 }
combinational: false
pins:
  - { name: rst_ni, direction: in, width: 1 }
  - { name: address_i, direction: in, width: 8, tie: [x, y] }
  - { name: links_i, direction: in, width: 110 }
  - { name: links_o, direction: out, width: 110 }
  - { name: error_o, direction: out, width: 1 }
# The buses are declared [0:109], so the Verilog's first port is in the highest bits, and the last of these lists.
channels:
  - port: [inject, y-, y+, x-, x+]
    direction: in
    protocol: credit
    vcs: 2
    credits: 4
    constant: { 'links_i[21]': 1 }
    valid: links_i[20]
    vc: links_i[19]
    data: links_i[18:2]
    credit: links_o[1]
    credit-vc: links_o[0]
  - port: [eject, y-, y+, x-, x+]
    direction: out
    protocol: credit
    vcs: 2
    credits: 4
    valid: links_o[20]
    vc: links_o[19]
    data: links_o[18:2]
    credit: links_i[1]
    credit-vc: links_i[0]
fields: { head: 16, data: [15, 0], route: [15, 13], length: [10, 8], x: [7, 4], y: [3, 0] }
longest-packet: 5
header: lookahead.mjs
routing: xy
vc-classes: 2
arbitration: round-robin
error: error_o
