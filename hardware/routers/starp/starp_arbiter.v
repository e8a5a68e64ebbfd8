// The arbiter of one output (Lu, 7.4.2), which gives it to one packet at a time.
//
// Timing: a free output grants in the cycle of the request. It is busy from the next cycle, and free again in the
// cycle after clear_i.
// Fairness: round-robin over the inputs, starting after the one that this arbiter granted last.
module starp_arbiter (
    input  wire       clk_i,
    input  wire       reset_i,
    input  wire [4:0] request_i,
    input  wire       clear_i,    // The packet's tail crosses to this output
    output wire [4:0] grant_o
);
  reg busy_q;

  round_robin_arbiter #(
      .N(5)
  ) round_robin (
      .clk_i    (clk_i),
      .reset_i  (reset_i),
      .request_i(busy_q ? 5'b0 : request_i),
      .advance_i(1'b1),
      .grant_o  (grant_o)
  );

  always @(posedge clk_i)
    if (reset_i || clear_i) busy_q <= 1'b0;
    else if (|grant_o) busy_q <= 1'b1;
endmodule
