// 3x2 crossbar. Two VCs per input with a FIFO each; outputs have none. An input has one crossbar port,
// which a packet keeps until its tail. Both arbiters are round-robin. Flit {dest, tail, data}.
module shared_port(input clk, input rst_n, input [53:0] in_d, input [5:0] in_v, output [5:0] in_r,
  output [35:0] out_d, output [1:0] out_v, input [1:0] out_r);
  wire [107:0] front; wire [5:0] waiting, pop; wire [53:0] cur; wire [2:0] has; wire [5:0] take;
  genvar i, v, o;
  generate for (i = 0; i < 3; i = i + 1) begin : ins
    for (v = 0; v < 2; v = v + 1) begin : vcs
      flit_fifo #(.WIDTH(18)) f(.clk_i(clk), .rst_ni(rst_n), .push_i(in_v[2*i+v] && in_r[2*i+v]), .word_i(in_d[18*i+:18]),
        .room_o(in_r[2*i+v]), .waiting_o(waiting[2*i+v]), .front_o(front[18*(2*i+v)+:18]), .pop_i(pop[2*i+v]), .freed_o());
    end
    reg [1:0] own; wire [1:0] g; wire t = take[i] || take[3+i];
    rr_arbiter a(.clk_i(clk), .rst_ni(rst_n), .request_i(|own ? 2'b0 : waiting[2*i+:2]), .grant_o(g));
    assign cur[18*i+:18] = own[1] ? front[36*i+18+:18] : front[36*i+:18];
    assign has[i] = |(own & waiting[2*i+:2]);
    assign pop[2*i+:2] = t ? own : 2'b0;
    always @(posedge clk) if (!rst_n) own <= 0; else if (|g) own <= g; else if (t && cur[18*i+16]) own <= 0;
  end
  for (o = 0; o < 2; o = o + 1) begin : outs
    reg [2:0] own; wire [2:0] g; wire [2:0] ask = has & {cur[53] == o, cur[35] == o, cur[17] == o};
    rr_arbiter #(.N(3)) a(.clk_i(clk), .rst_ni(rst_n), .request_i(|own ? 3'b0 : ask), .grant_o(g));
    assign out_v[o] = |(own & ask);
    assign out_d[18*o+:18] = own[2] ? cur[53:36] : own[1] ? cur[35:18] : cur[17:0];
    assign take[3*o+:3] = out_r[o] ? own & ask : 3'b0;
    always @(posedge clk) if (!rst_n) own <= 0; else if (|g) own <= g; else if (out_v[o] && out_r[o] && out_d[18*o+16]) own <= 0;
  end endgenerate
endmodule
