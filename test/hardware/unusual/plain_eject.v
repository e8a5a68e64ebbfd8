// Sound router for a line, with one-flit packets {x, data}. Its two VCs merge at eject, which has none.
module plain_eject #(parameter X=0)(input clk, input rst_n, input [53:0] i_d, input [5:0] i_v, output [5:0] i_r, output [35:0] o_d, output [3:0] o_v, input [3:0] o_r,
  output [17:0] e_d, output e_v, input e_r);
  wire [8:0] port; wire [5:0] unused; wire [1:0] offers; genvar p;
  generate for (p = 0; p < 3; p = p + 1) begin : ins
    assign port[3*p+:3] = i_d[18*p+16+:2] > X ? 3'd0 : i_d[18*p+16+:2] < X ? 3'd1 : 3'd2;
  end endgenerate
  assign e_v = |offers;
  vc_switch #(.INS(3), .OUTS(3)) core(.clk_i(clk), .rst_ni(rst_n), .in_push_i(i_v & i_r), .in_flit_i(i_d), .in_last_i(3'h7), .in_port_i(port),
    .in_room_o(i_r), .in_freed_o(unused), .out_open_i({e_r, e_r, o_r}), .out_valid_o({offers, o_v}), .out_flit_o({e_d, o_d}), .out_taken_i(3'h7));
endmodule
