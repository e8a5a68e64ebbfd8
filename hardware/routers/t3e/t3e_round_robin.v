// Chooses the first request at or after a pointer, wrapping round. Unlike round_robin_arbiter, it leaves to its user
// where the pointer goes, since a packet keeps its turn from flit to flit.
//
// Timing: grant_o follows request_i in the same cycle. If served_i has a bit set, the pointer moves to it at the
// clock edge, or just past it if past_i. Reset is synchronous, and puts the pointer at 0.
module t3e_round_robin #(
    parameter N = 5
) (
    input  wire         clk_i,
    input  wire         reset_i,
    input  wire [N-1:0] request_i,
    output wire [N-1:0] grant_o,
    input  wire [N-1:0] served_i,
    input  wire         past_i
);
  // The positions from the pointer up. None at all comes to the same as a pointer of 0.
  reg  [N-1:0] favoured_q;

  wire [N-1:0] favoured = request_i & favoured_q;
  wire [N-1:0] candidates = |favoured ? favoured : request_i;
  assign grant_o = candidates & -candidates;

  always @(posedge clk_i)
    if (reset_i) favoured_q <= {N{1'b0}};
    else if (|served_i) favoured_q <= past_i ? -served_i & ~served_i : -served_i;
endmodule
