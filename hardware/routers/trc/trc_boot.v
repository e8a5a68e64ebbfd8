// The boot handshake (section 3.2). A control line is high until it has been reset.
//
// Timing: both outputs are functions of the state alone. awake_o rises at the first edge with reset_i low. From then
// on each of lines_i is noted when it is low, and ready_o is high from the cycle after the last has been noted.
module trc_boot #(
    parameter LINES = 10
) (
    input  wire             clk_i,
    input  wire             reset_i,
    input  wire [LINES-1:0] lines_i,
    output wire             awake_o,
    output wire             ready_o
);
  reg awake_q;
  reg [LINES-1:0] noted_q;

  assign awake_o = awake_q;
  assign ready_o = &noted_q;

  always @(posedge clk_i) begin
    awake_q <= !reset_i;
    if (reset_i) noted_q <= {LINES{1'b0}};
    else if (awake_q) noted_q <= noted_q | ~lines_i;
  end
endmodule
