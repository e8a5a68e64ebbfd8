// A round-robin arbiter. Its grant is one-hot and combinational, and every grant counts as a turn.
//
// FAULT 2 always grants the lowest request.
module rr_arbiter #(
    parameter integer N     = 2,
    parameter integer FAULT = 0
) (
    input  wire         clk_i,
    input  wire         rst_ni,
    input  wire [N-1:0] request_i,
    output wire [N-1:0] grant_o
);
  reg  [N-1:0] later_q;  // Those above the last winner
  wire [N-1:0] candidates = FAULT != 2 && |(request_i & later_q) ? request_i & later_q : request_i;

  assign grant_o = candidates & -candidates;

  always @(posedge clk_i)
    if (!rst_ni) later_q <= {N{1'b0}};
    else if (|request_i) later_q <= -grant_o & ~grant_o;
endmodule
