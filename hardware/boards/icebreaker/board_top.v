// The iCEBreaker: its 12 MHz oscillator, and the second channel of its FTDI chip as the UART. The bridge is reset
// for 128 clocks after configuration, since block RAM is not ready at once. The green LED shows it at work.
module board_top (
`ifdef FLITRIG_PADS
    inout  wire [`FLITRIG_PADS-1:0] pads_io,
`endif
    input  wire                     clk_i,
    input  wire                     rx_i,
    output wire                     tx_o,
    output wire                     green_n_o
);
  reg [7:0] age_q = 0;
  wire reset = !age_q[7];
  wire busy;

  always @(posedge clk_i) if (reset) age_q <= age_q + 1'b1;

  assign green_n_o = !busy;

`ifndef FLITRIG_PADS
  // The router's clock leaves a flip-flop. On ordinary routing its skew could break the router's hold times.
  wire pulse, router_clk;
  SB_GB router_clk_buffer (
      .USER_SIGNAL_TO_GLOBAL_BUFFER(pulse),
      .GLOBAL_BUFFER_OUTPUT(router_clk)
  );
`endif

  flitrig_system system (
`ifdef FLITRIG_PADS
      .pads_io(pads_io),
`else
      .router_clk_o(pulse),
      .router_clk_i(router_clk),
`endif
      .clk_i(clk_i),
      .reset_i(reset),
      .rx_i(rx_i),
      .tx_o(tx_o),
      .busy_o(busy)
  );
endmodule
