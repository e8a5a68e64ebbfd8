// A link's sender without a buffer: four VCs of 512 credits each, which all come back over one wire.
module one_credit_wire (
    input  wire       clk,
    input  wire       rst_n,
    input  wire [8:0] i_d,
    input  wire [3:0] i_v,
    output wire [3:0] i_r,
    output wire [8:0] o_d,
    output wire [3:0] o_v,
    input  wire       o_c,
    input  wire [1:0] o_c_vc
);
  assign {o_d, o_v} = {i_d, i_v & i_r};
  genvar vc;
  for (vc = 0; vc < 4; vc = vc + 1) begin : lanes
    reg [9:0] used;
    assign i_r[vc] = !used[9];
    always @(posedge clk) used <= rst_n ? used + {9'b0, o_v[vc]} - {9'b0, o_c && o_c_vc == vc} : 10'b0;
  end
endmodule
