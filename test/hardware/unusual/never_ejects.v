// A ring stop that never ejects anything.
module never_ejects(input clk, input rst_n, input [19:0] w_d, input w_v, input [19:0] i_d, input i_v, output i_r,
  output reg [19:0] e_d, output reg e_v, output [19:0] o_d, output o_v, input o_r);
  assign i_r = !w_v, o_v = 0, o_d = 0;
  always @(posedge clk) if (!rst_n) {e_d,e_v} <= 0; else begin e_v <= w_v || i_v; e_d <= w_v ? w_d : i_d; end
endmodule
