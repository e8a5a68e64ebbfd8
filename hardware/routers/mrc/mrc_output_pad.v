// The stage that drives a channel, turning four-phase signalling into two-phase (3.7). On a track it also holds the
// decrementer (3.5), which acts on the first flit of each packet.
//
// Timing: req_o and data_o change together, at the first edge with a request and no flit pending. ends_o is high
// before the edge at which the stage falls holding a tail. The other outputs are functions of the state alone.
// Reset is synchronous.
module mrc_output_pad #(
    parameter DECREMENTS = 1
) (
    input  wire       clk_i,
    input  wire       reset_i,
    input  wire       stage_req_i,
    input  wire [8:0] stage_flit_i,
    output wire       stage_ack_o,
    output wire       ends_o,
    output wire [8:0] data_o,
    output wire       req_o,
    input  wire       ack_i
);
  reg req_q, header_q;
  wire rises, falls;

  assign req_o  = req_q;
  assign ends_o = falls && data_o[8];

  wire [5:0] offset = stage_flit_i[5:0] - {5'b0, DECREMENTS && header_q};

  // The channel keeps the flit, so the stage need not wait for the far end before it falls.
  mrc_stage stage (
      .clk_i  (clk_i),
      .reset_i(reset_i),
      .req_i  (stage_req_i),
      .ack_i  (stage_ack_o || req_q != ack_i),
      .flit_i ({stage_flit_i[8:6], offset}),
      .c_o    (stage_ack_o),
      .flit_o (data_o),
      .rises_o(rises),
      .falls_o(falls)
  );

  always @(posedge clk_i)
    if (reset_i) begin
      req_q <= 1'b0;
      header_q <= 1'b1;
    end else if (rises) begin
      req_q <= !req_q;
      header_q <= stage_flit_i[8];
    end
endmodule
