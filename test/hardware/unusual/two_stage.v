// Two inputs of eight VCs, and one output. Each input picks a VC, and the output an input, both round-robin. Flit {dest, tail, data}.
module two_stage(input clk, input rst_n, input [35:0] in_d, input [15:0] in_v, output [15:0] in_r, output [17:0] out_d, output out_v, input out_r);
  wire [287:0] front; wire [15:0] waiting, pop; wire [35:0] cur; wire [1:0] has, take; genvar i, v;
  generate for (i = 0; i < 2; i = i + 1) begin : ins
    for (v = 0; v < 8; v = v + 1) begin : vcs
      flit_fifo #(.WIDTH(18)) f(.clk_i(clk), .rst_ni(rst_n), .push_i(in_v[8*i+v] && in_r[8*i+v]), .word_i(in_d[18*i+:18]),
        .room_o(in_r[8*i+v]), .waiting_o(waiting[8*i+v]), .front_o(front[18*(8*i+v)+:18]), .pop_i(pop[8*i+v]), .freed_o());
    end
    reg [7:0] own; wire [7:0] g; reg [17:0] c; integer k;
    rr_arbiter #(.N(8)) a(.clk_i(clk), .rst_ni(rst_n), .request_i(|own ? 8'b0 : waiting[8*i+:8]), .grant_o(g));
    always @* begin c = 0; for (k = 0; k < 8; k = k + 1) if (own[k]) c = front[18*(8*i+k)+:18]; end
    assign cur[18*i+:18] = c, has[i] = |(own & waiting[8*i+:8]), pop[8*i+:8] = take[i] ? own : 8'b0;
    always @(posedge clk) if (!rst_n) own <= 0; else if (|g) own <= g; else if (take[i] && c[16]) own <= 0;
  end endgenerate
  reg [1:0] own; wire [1:0] g;
  rr_arbiter a(.clk_i(clk), .rst_ni(rst_n), .request_i(|own ? 2'b0 : has), .grant_o(g));
  assign out_v = |(own & has), out_d = own[1] ? cur[35:18] : cur[17:0], take = out_r ? own & has : 2'b0;
  always @(posedge clk) if (!rst_n) own <= 0; else if (|g) own <= g; else if (out_v && out_r && out_d[16]) own <= 0;
endmodule
