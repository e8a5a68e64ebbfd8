// Sound merge of flits {node, tail, data}, whose senders must not overrun its FIFOs of four. `odd` tells of odd parity.
module no_ready(input clk, input rst_n, input [35:0] i_d, input [1:0] i_v, output [17:0] o_d, output o_v, input o_r, output odd);
  wire [1:0] room, unused;
  assign odd = |(i_v & {^i_d[35:18], ^i_d[17:0]});
  vc_switch #(.INS(2), .OUTS(1), .VCS(1)) core(.clk_i(clk), .rst_ni(rst_n), .in_push_i(i_v & room), .in_flit_i(i_d), .in_last_i({i_d[34], i_d[16]}),
    .in_port_i(6'd0), .in_room_o(room), .in_freed_o(unused), .out_open_i(1'b1), .out_valid_o(o_v), .out_flit_o(o_d), .out_taken_i(o_r));
endmodule
