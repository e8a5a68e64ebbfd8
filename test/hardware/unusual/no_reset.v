// A FIFO whose pointers have initial values, and no reset. In Verilator alone, it corrupts the third of every eight flits.
module no_reset(input clk, input [7:0] i_d, input i_v, output i_r, output [7:0] o_d, output o_v, input o_r);
  reg [7:0] words[0:3]; reg [2:0] w = 0, r = 0;
  assign i_r = w != (r ^ 3'd4), o_v = w != r, o_d = !o_v ? 0 : words[r[1:0]]
`ifdef VERILATOR
 ^ (r == 2)
`endif
;
  always @(posedge clk) begin
    if (i_v && i_r) begin words[w[1:0]] <= i_d; w <= w + 1; end
    if (o_v && o_r) r <= r + 1;
  end
endmodule
