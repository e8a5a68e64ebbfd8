// Chooses one of N requests.
//
// Timing: grant_o follows request_i in the same cycle, and has one bit set if request_i has any. The priority moves
// at the clock edge, and only if advance_i is high and something was granted. Reset is synchronous.
// Fairness: the search starts after the request that was granted last, or at bit 0 after reset. So a request that
// stays high waits for at most N - 1 others.
module round_robin_arbiter #(
    parameter N = 4
) (
    input  wire         clk_i,
    input  wire         reset_i,
    input  wire [N-1:0] request_i,
    input  wire         advance_i,
    output wire [N-1:0] grant_o
);
  // The positions above the last grant, which go first.
  reg [N-1:0] favoured_q;

  // The positions above the lowest set bit. A loop makes plain logic, where a subtraction would take a carry chain.
  function [N-1:0] above_lowest(input [N-1:0] bits);
    integer i;
    begin
      above_lowest = {N{1'b0}};
      for (i = 1; i < N; i = i + 1) above_lowest[i] = above_lowest[i-1] || bits[i-1];
    end
  endfunction

  wire [N-1:0] favoured = request_i & favoured_q;
  wire [N-1:0] candidates = |favoured ? favoured : request_i;
  wire [N-1:0] above_grant = above_lowest(candidates);
  assign grant_o = candidates & ~above_grant;

  always @(posedge clk_i)
    if (reset_i) favoured_q <= {N{1'b0}};
    else if (advance_i && |request_i) favoured_q <= above_grant;
endmodule
