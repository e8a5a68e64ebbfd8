// Sound west-first mesh router, one-flit packets {x, y, data}. Inputs y+ and y- have no path to x-.
module west_first #(parameter X=0, parameter Y=0)(input clk, input rst_n, input [99:0] i_d, input [4:0] i_v, output [4:0] i_r, output [99:0] o_d, output [4:0] o_v, input [4:0] o_r);
  wire [14:0] port; wire [4:0] unused; genvar p;
  generate for (p = 0; p < 5; p = p + 1) begin : ins
    wire [1:0] x = i_d[20*p+18+:2], y = i_d[20*p+16+:2];
    assign port[3*p+:3] = x < X ? (p == 2 || p == 3 ? 3'd7 : 3'd1) : y != Y && (x == X || i_d[20*p]) ? (y > Y ? 3'd2 : 3'd3) : x > X ? 3'd0 : 3'd4;
  end endgenerate
  vc_switch #(.VCS(1), .WIDTH(20)) core(.clk_i(clk), .rst_ni(rst_n), .in_push_i(i_v & i_r), .in_flit_i(i_d), .in_last_i(5'h1f), .in_port_i(port),
    .in_room_o(i_r), .in_freed_o(unused), .out_open_i(5'h1f), .out_valid_o(o_v), .out_flit_o(o_d), .out_taken_i(o_r));
endmodule
