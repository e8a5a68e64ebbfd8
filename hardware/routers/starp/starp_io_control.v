// The I/O control of one port (Lu, 7.4.2 and 7.5.1): Req/Ack, the token, and loop-back (7.8.1).
//
// Timing: the pins that it drives never depend on those that it reads in the same cycle. A flit crosses when Req is
// high and Ack is low; Req falls in the cycle after Ack rises, and rises in the cycle after Ack falls.
module starp_io_control (
    input  wire        clk_i,
    input  wire        reset_i,
    input  wire        loopback_i,
    input  wire        set_i,
    input  wire        set_token_i,
    input  wire        bound_i,      // A flit before the crossbar is bound for this port
    // The output FIFO
    input  wire [17:0] out_front_i,
    input  wire        out_empty_i,
    output wire        out_pop_o,
    // The input FIFO
    output wire [17:0] in_data_o,
    output wire        in_push_o,
    input  wire        in_full_i,
    // The channel
    input  wire [17:0] data_i,
    input  wire        ra_i,
    input  wire        te_i,
    output wire [17:0] data_o,
    output wire        data_oe_o,
    output wire        ra_o,
    output wire        te_o,
    output wire        te_oe_o
);
  reg finish_q, stopped_q;
  wire token, yielding;

  starp_token_exchange token_exchange (
      .clk_i      (clk_i),
      .reset_i    (reset_i),
      .loopback_i (loopback_i),
      .set_i      (set_i),
      .set_token_i(set_token_i),
      .want_i     (bound_i || !out_empty_i),
      .finish_i   (finish_q),
      .te_i       (te_i),
      .te_o       (te_o),
      .te_oe_o    (te_oe_o),
      .token_o    (token),
      .yielding_o (yielding)
  );

  wire req = token && !out_empty_i && !stopped_q && !yielding && !(loopback_i && in_full_i);
  wire ack = !loopback_i && in_full_i;
  wire sends = req && !ra_i;

  assign data_o = req ? out_front_i : 18'b0;
  assign data_oe_o = token;
  assign ra_o = token ? req : ack;
  assign out_pop_o = sends;
  assign in_data_o = loopback_i ? out_front_i : data_i;
  assign in_push_o = loopback_i ? sends : !token && ra_i;

  always @(posedge clk_i)
    if (reset_i) begin
      finish_q  <= 1'b1;
      stopped_q <= 1'b0;
    end else begin
      finish_q  <= !sends || out_front_i[16];
      stopped_q <= token && ra_i;
    end
endmodule
