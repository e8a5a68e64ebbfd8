// An xy mesh router that does not know where it is. Ports 0 to 4 are x+, x-, y+, y- and the local one. A link has two
// VCs by index and one ready, which answers the flit on offer within the cycle. After any offer, taken or refused, the
// sender turns to its other VC if that has a flit. Packets keep their VC.
//
// A flit is {type, data}, where the types 1 to 3 are head, body and tail. A header's data is {length[7:0], x[3:0], y[3:0]},
// and one of length 0 is a whole packet. x and y are the hops still to go, in two's complement, and each router takes
// its own hop off. There is no path from the local input to the local output: such a packet blocks its VC for good.
//
// FAULT: 0 none, 1 y before x, 2 fixed priority, 3 leaked slots, 4 overwritten FIFO, 5 interleaved packets,
// 6 a flit on the wrong VC, 7 packets on the wrong VC.
module offsets_router #(
    parameter integer FAULT = 0
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire [89:0] in_flit_i,
    input  wire [ 4:0] in_valid_i,
    input  wire [ 4:0] in_vc_i,
    output wire [ 4:0] in_ready_o,

    output wire [89:0] out_flit_o,
    output wire [ 4:0] out_valid_o,
    output wire [ 4:0] out_vc_o,
    input  wire [ 4:0] out_ready_i
);
  localparam [1:0] HEAD = 2'd1, TAIL = 2'd3;
  localparam [2:0] LOCAL = 3'd4, NOWHERE = 3'd7;

  wire [89:0] stepped;
  wire [9:0] push, room, offers, unused_freed;
  wire [14:0] in_port;
  wire [4:0] last;

  genvar p;
  generate
    for (p = 0; p < 5; p = p + 1) begin : ports
      wire [1:0] kind;
      wire [7:0] length;
      wire [3:0] x, y;
      assign {kind, length, x, y} = in_flit_i[18*p+:18];

      // With their sign bits inverted, the offsets are coordinates as seen from 8,8.
      wire [2:0] port;
      xy_route #(.FAULT(FAULT)) route (.at_i(8'h88), .to_i({x, y} ^ 8'h88), .port_o(port));
      wire [3:0] next_x = x - {3'b0, port == 3'd0} + {3'b0, port == 3'd1};
      wire [3:0] next_y = y - {3'b0, port == 3'd2} + {3'b0, port == 3'd3};

      assign stepped[18*p+:18] = {kind, length, kind == HEAD ? {next_x, next_y} : {x, y}};
      assign in_port[3*p+:3] = p == LOCAL && port == LOCAL ? NOWHERE : port;
      assign last[p] = kind == TAIL || kind == HEAD && length == 8'd0;
      assign push[2*p+:2] = in_valid_i[p] ? room[2*p+:2] & {in_vc_i[p], !in_vc_i[p]} : 2'b0;
      assign in_ready_o[p] = |push[2*p+:2];
      assign out_valid_o[p] = |offers[2*p+:2];
      assign out_vc_o[p] = offers[2*p+1];
    end
  endgenerate

  vc_switch #(.FAULT(FAULT)) core (
      .clk_i(clk_i), .rst_ni(rst_ni), .in_push_i(push), .in_flit_i(stepped), .in_last_i(last),
      .in_port_i(in_port), .in_room_o(room), .in_freed_o(unused_freed),
      .out_open_i(10'h3ff), .out_valid_o(offers), .out_flit_o(out_flit_o), .out_taken_i(out_ready_i));
endmodule
