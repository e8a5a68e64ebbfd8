// A bufferless stop on a line, with outputs x+, x- and eject. Bug: it does not know where the line ends, and deflects there too.
module edge_stop #(parameter X=0)(input clk, input rst_n, input [39:0] l_d, input [1:0] l_v, input [19:0] i_d, input i_v, output i_r,
  output reg [59:0] o_d, output reg [2:0] o_v);
  reg [2:0] v; reg [59:0] d; reg [19:0] f; reg [1:0] way; integer k;
  assign i_r = !(&l_v);
  wire [59:0] ins = {i_d, l_d}; wire [2:0] come = {i_v && i_r, l_v};
  always @* begin
    {v, d} = 0;
    for (k = 0; k < 3; k = k + 1) begin
      f = ins[20*k+:20];
      way = f[19:16] > X ? 2'd0 : f[19:16] < X ? 2'd1 : 2'd2;
      if (v[way]) way = {1'b0, v[0]};
      if (come[k]) begin v[way] = 1; d[20*way+:20] = f; end
    end
  end
  always @(posedge clk) {o_v, o_d} <= rst_n ? {v, d} : 63'b0;
endmodule
