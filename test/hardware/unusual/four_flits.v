// Sound one-way ring stop for packets of exactly four flits {x, tail, data}. It counts flits, and passes tail on.
module four_flits #(parameter X=0)(input clk, input rst_n, input [37:0] i_d, input [1:0] i_v, output [1:0] i_r, output [37:0] o_d, output [1:0] o_v, input [1:0] o_r);
  wire [5:0] port; wire [1:0] unused, last; genvar p;
  generate for (p = 0; p < 2; p = p + 1) begin : ins
    reg [1:0] n; always @(posedge clk) if (!rst_n) n <= 0; else if (i_v[p] && i_r[p]) n <= n + 2'd1;
    assign last[p] = &n, port[3*p+:3] = i_d[19*p+17+:2] == X;
  end endgenerate
  vc_switch #(.INS(2), .OUTS(2), .VCS(1), .WIDTH(19)) core(.clk_i(clk), .rst_ni(rst_n), .in_push_i(i_v & i_r), .in_flit_i(i_d), .in_last_i(last), .in_port_i(port),
    .in_room_o(i_r), .in_freed_o(unused), .out_open_i(2'h3), .out_valid_o(o_v), .out_flit_o(o_d), .out_taken_i(o_r));
endmodule
