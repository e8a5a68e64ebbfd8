// Two flip-flops for each signal from a package pin: data_o follows data_i by two clocks. Bits may cross on
// different clocks, so the value counts only once data_i has stood still that long.
module bridge_synchroniser #(
    parameter integer WIDTH = 1
) (
    input  wire             clk_i,
    input  wire [WIDTH-1:0] data_i,
    output reg  [WIDTH-1:0] data_o
);
  reg [WIDTH-1:0] early_q;

  always @(posedge clk_i) begin
    early_q <= data_i;
    data_o  <= early_q;
  end
endmodule
