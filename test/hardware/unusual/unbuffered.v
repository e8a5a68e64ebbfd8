// Two unbuffered inputs, three VCs, one-flit packets. Bug: s0 always wins.
module unbuffered(input clk, input rst_n, input [33:0] in_d, input [5:0] in_v, output [5:0] in_r, output reg [16:0] out_d, output reg [2:0] out_v);
  wire pick1 = !(|in_v[2:0]);
  assign in_r = {{3{pick1}}, 3'b111};
  always @(posedge clk) if (!rst_n) {out_d,out_v} <= 0; else {out_v,out_d} <= pick1 ? {in_v[5:3], in_d[33:17]} : {in_v[2:0], in_d[16:0]};
endmodule
