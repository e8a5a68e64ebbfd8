// One end of a channel's token exchange (Lu, 3.4.1 and 7.5.1).
//
// Timing: te_o follows want_i and finish_i in the same cycle. If the far end is idle, the token is here two cycles
// after want_i rises.
// Fairness: once asked, the holder keeps the token only until finish_i.
module starp_token_exchange (
    input  wire clk_i,
    input  wire reset_i,
    input  wire loopback_i,   // Leaves TE alone, and the state to set_i
    input  wire set_i,        // The set token instruction, which overrides the exchange
    input  wire set_token_i,
    input  wire want_i,
    input  wire finish_i,
    input  wire te_i,
    output wire te_o,
    output wire te_oe_o,
    output wire token_o,
    output wire yielding_o    // The token leaves at this clock edge
);
  localparam [1:0] NO_TOKEN = 2'd0, NO_TOKEN_REQ = 2'd1, WITH_TOKEN = 2'd2, WITH_TOKEN_REQ = 2'd3;

  reg [1:0] state_q;

  assign token_o = state_q == WITH_TOKEN || state_q == WITH_TOKEN_REQ;
  assign yielding_o = !loopback_i && state_q == WITH_TOKEN_REQ && finish_i;
  assign te_oe_o = !loopback_i && (state_q == NO_TOKEN || state_q == WITH_TOKEN_REQ);
  assign te_o = te_oe_o && (token_o ? !finish_i : want_i);

  always @(posedge clk_i)
    if (reset_i) state_q <= NO_TOKEN;
    else if (set_i) state_q <= set_token_i ? WITH_TOKEN : NO_TOKEN;
    else if (!loopback_i)
      case (state_q)
        NO_TOKEN:       if (want_i) state_q <= NO_TOKEN_REQ;
        NO_TOKEN_REQ:   if (!te_i) state_q <= WITH_TOKEN;
        WITH_TOKEN:     if (te_i) state_q <= WITH_TOKEN_REQ;
        WITH_TOKEN_REQ: if (finish_i) state_q <= NO_TOKEN;
      endcase
endmodule
