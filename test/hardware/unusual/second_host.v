// A ring stop with a second local input, dma, whose packets it takes and drops.
module second_host #(parameter X=0)(input clk, input rst_n, input [19:0] w_d, input w_v, input [19:0] i_d, input i_v, output i_r, input [19:0] m_d, input m_v, output m_r,
  output reg [19:0] e_d, output reg e_v, output reg [19:0] o_d, output reg o_v);
  wire ej = w_v && w_d[19:16] == X, on = w_v && !ej;
  assign i_r = !on, m_r = 1;
  always @(posedge clk) if (!rst_n) {e_d,e_v,o_d,o_v} <= 0; else begin e_v <= on || i_v; e_d <= on ? w_d : i_d; {o_v, o_d} <= {ej, w_d}; end
endmodule
