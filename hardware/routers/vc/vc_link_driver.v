// The crossbar's latch and the pin register behind it, for a port's flits or for its credits.
//
// Timing: what enters in one cycle is on the outputs two cycles later. data_o keeps its value while valid_o is low.
// Reset is synchronous, and clears both stages.
module vc_link_driver #(
    parameter WIDTH = 1
) (
    input  wire             clk_i,
    input  wire             reset_i,
    input  wire             valid_i,
    input  wire [WIDTH-1:0] data_i,
    output wire             valid_o,
    output wire [WIDTH-1:0] data_o
);
  reg [1:0] valid_q;
  reg [WIDTH-1:0] latch_q, pins_q;

  assign valid_o = valid_q[1];
  assign data_o  = pins_q;

  always @(posedge clk_i)
    if (reset_i) begin
      valid_q <= 2'b0;
      latch_q <= {WIDTH{1'b0}};
      pins_q  <= {WIDTH{1'b0}};
    end else begin
      valid_q <= {valid_q[0], valid_i};
      if (valid_i) latch_q <= data_i;
      pins_q <= latch_q;
    end
endmodule
