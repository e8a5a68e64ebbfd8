// Sound merge of two interleaved streams of flits {node, tail, data}. Its one ready answers the stream that `id` names.
module two_streams(input clk, input rst_n, input [17:0] i_d, input id, input i_v, output i_r, output [17:0] o_d, output o_v, input o_r);
  wire [1:0] room, unused;
  assign i_r = room[id];
  vc_switch #(.INS(2), .OUTS(1), .VCS(1)) core(.clk_i(clk), .rst_ni(rst_n), .in_push_i({id, !id} & {2{i_v && i_r}}), .in_flit_i({2{i_d}}),
    .in_last_i({2{i_d[16]}}), .in_port_i(6'd0), .in_room_o(room), .in_freed_o(unused), .out_open_i(1'b1), .out_valid_o(o_v), .out_flit_o(o_d), .out_taken_i(o_r));
endmodule
