// A stand-in for a router of any width. y_o is a running sum that includes the present input, so every output
// depends on the inputs without a clock, and every edge shows. The sum is bitwise, and rotates at each edge.
module toy #(
    parameter integer IN  = 1,
    parameter integer OUT = 1
) (
    input  wire           clk_i,
    input  wire           reset_i,
    input  wire [ IN-1:0] a_i,
    output reg  [OUT-1:0] y_o
);
  localparam integer SLICES = (IN + OUT - 1) / OUT;

  wire [SLICES*OUT-1:0] padded = a_i;
  reg [OUT-1:0] sum_q = 0;

  integer i;
  always @* begin
    y_o = sum_q;
    for (i = 0; i < SLICES; i = i + 1) y_o = y_o ^ padded[i*OUT+:OUT];
  end

  always @(posedge clk_i) sum_q <= reset_i ? 0 : ~(y_o << 1 | y_o >> (OUT - 1));
endmodule
