// One hop of a maintenance flit's delta address (Scott and Thorson, 8).
//
// Timing: combinational.
module t3e_delta (
    input  wire [69:0] flit_i,
    output reg  [ 2:0] port_o,  // An output, or 7 for this router's registers
    output wire [69:0] flit_o
);
  function [3:0] nearer(input [3:0] hops);
    nearer = hops[3] ? hops + 4'd1 : hops - 4'd1;
  endfunction

  wire [27:0] route = flit_i[55:28];
  reg  [27:0] rest;
  assign flit_o = {flit_i[69:56], rest, flit_i[27:0]};

  always @* begin
    rest = route;
    if (route[3:0] != 0) {port_o, rest[3:0]} = {2'd0, route[3], nearer(route[3:0])};
    else if (route[11:4] != 0) {port_o, rest[11:4]} = {2'd1, route[11], route[11:4] + {{7{!route[11]}}, 1'b1}};
    else if (route[15:12] != 0) {port_o, rest[15:12]} = {2'd2, route[15], nearer(route[15:12])};
    else if (route[19:16] != 0) {port_o, rest[19:16]} = {2'd0, route[19], nearer(route[19:16])};
    else if (route[23:20] != 0) {port_o, rest[23:20]} = {2'd1, route[23], nearer(route[23:20])};
    else if (route[27:24] != 0) {port_o, rest[27:24]} = {2'd2, route[27], nearer(route[27:24])};
    else port_o = flit_i[65] ? 3'd6 : 3'd7;
  end
endmodule
