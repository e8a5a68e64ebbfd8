// An xy router for a 3x3 mesh, with two VCs that share the data wires and have a valid and a ready wire each. A valid
// rises only while its ready is high, in the same cycle. East is x+ and north is y+. Packets keep their VC.
//
// A flit is {type, data}, where the types 0 to 3 are head, body, tail and single. The first flit has the destination's
// number, x + 3 * y, in data[3:0]. NODE is the router's own number.
//
// FAULT: 0 none, 1 y before x, 2 fixed priority, 3 leaked slots, 4 overwritten FIFO, 5 interleaved packets,
// 6 a flit on the wrong VC, 7 packets on the wrong VC.
module lanes_router #(
    parameter integer NODE  = 0,
    parameter integer FAULT = 0
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire [17:0] north_flit_i,
    input  wire [ 1:0] north_valid_i,
    output wire [ 1:0] north_ready_o,
    output wire [17:0] north_flit_o,
    output wire [ 1:0] north_valid_o,
    input  wire [ 1:0] north_ready_i,

    input  wire [17:0] east_flit_i,
    input  wire [ 1:0] east_valid_i,
    output wire [ 1:0] east_ready_o,
    output wire [17:0] east_flit_o,
    output wire [ 1:0] east_valid_o,
    input  wire [ 1:0] east_ready_i,

    input  wire [17:0] south_flit_i,
    input  wire [ 1:0] south_valid_i,
    output wire [ 1:0] south_ready_o,
    output wire [17:0] south_flit_o,
    output wire [ 1:0] south_valid_o,
    input  wire [ 1:0] south_ready_i,

    input  wire [17:0] west_flit_i,
    input  wire [ 1:0] west_valid_i,
    output wire [ 1:0] west_ready_o,
    output wire [17:0] west_flit_o,
    output wire [ 1:0] west_valid_o,
    input  wire [ 1:0] west_ready_i,

    input  wire [17:0] local_flit_i,
    input  wire [ 1:0] local_valid_i,
    output wire [ 1:0] local_ready_o,
    output wire [17:0] local_flit_o,
    output wire [ 1:0] local_valid_o,
    input  wire [ 1:0] local_ready_i
);
  localparam [1:0] TAIL = 2'd2, SINGLE = 2'd3;

  wire [89:0] in_flit = {local_flit_i, south_flit_i, north_flit_i, west_flit_i, east_flit_i};
  wire [9:0] in_valid = {local_valid_i, south_valid_i, north_valid_i, west_valid_i, east_valid_i};
  wire [9:0] out_ready = {local_ready_i, south_ready_i, north_ready_i, west_ready_i, east_ready_i};
  wire [89:0] out_flit;
  wire [9:0] in_ready, out_valid, unused_freed;
  wire [14:0] port;
  wire [4:0] last;

  assign {local_ready_o, south_ready_o, north_ready_o, west_ready_o, east_ready_o} = in_ready;
  assign {local_flit_o, south_flit_o, north_flit_o, west_flit_o, east_flit_o} = out_flit;
  assign {local_valid_o, south_valid_o, north_valid_o, west_valid_o, east_valid_o} = out_valid;

  // The {x, y} of a node.
  function [7:0] place(input [3:0] node);
    place = node >= 4'd6 ? {node - 4'd6, 4'd2} : node >= 4'd3 ? {node - 4'd3, 4'd1} : {node, 4'd0};
  endfunction

  wire [31:0] own = NODE;
  wire unused_own = |own[31:4];

  genvar p;
  generate
    for (p = 0; p < 5; p = p + 1) begin : inputs
      assign last[p] = in_flit[18*p+16+:2] == TAIL || in_flit[18*p+16+:2] == SINGLE;
      xy_route #(.FAULT(FAULT)) route (.at_i(place(own[3:0])), .to_i(place(in_flit[18*p+:4])), .port_o(port[3*p+:3]));
    end
  endgenerate

  vc_switch #(.FAULT(FAULT)) core (
      .clk_i(clk_i), .rst_ni(rst_ni), .in_push_i(in_valid & in_ready), .in_flit_i(in_flit), .in_last_i(last),
      .in_port_i(port), .in_room_o(in_ready), .in_freed_o(unused_freed),
      .out_open_i(out_ready), .out_valid_o(out_valid), .out_flit_o(out_flit), .out_taken_i(5'b11111));
endmodule
