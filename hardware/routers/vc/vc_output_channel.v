// One output VC: whether a packet holds it, and its credits (Lu, "Efficient Multiprocessor Communications", 5.1.2).
//
// Timing: grant_o follows asks_i in the same cycle; nobody may ask unless free_o. The VC is free again in the cycle
// after a tail is spent, and a credit can be spent in the cycle after it arrives. Reset is synchronous.
// Fairness: it serves whole packets, round-robin over the input VCs that ask.
module vc_output_channel (
    input wire clk_i,
    input wire reset_i,

    input  wire [9:0] asks_i,
    output wire [9:0] grant_o,
    output wire       free_o,

    input  wire spend_i,
    input  wire tail_i,
    input  wire credit_i,
    output wire has_credit_o
);
  localparam [3:0] CREDITS = 8;

  reg held_q;
  reg [3:0] credits_q;

  round_robin_arbiter #(
      .N(10)
  ) arbiter (
      .clk_i    (clk_i),
      .reset_i  (reset_i),
      .request_i(asks_i),
      .advance_i(1'b1),
      .grant_o  (grant_o)
  );

  assign free_o = !held_q;
  assign has_credit_o = credits_q != 4'd0;

  always @(posedge clk_i)
    if (reset_i) begin
      held_q    <= 1'b0;
      credits_q <= CREDITS;
    end else begin
      if (|asks_i) held_q <= 1'b1;
      else if (spend_i && tail_i) held_q <= 1'b0;

      if (spend_i && !credit_i) credits_q <= credits_q - 4'd1;
      else if (credit_i && !spend_i && credits_q != CREDITS) credits_q <= credits_q + 4'd1;
    end
endmodule
