// One stage of the asynchronous FIFO: a Muller C-element and the register that it loads (3.3).
//
// Timing: the clock stands in for the element's delay, so it switches at the first edge at which it may. c_o is the
// request to the stage after and the acknowledge to the one before. rises_o and falls_o announce the coming edge.
// Reset is synchronous.
module mrc_stage (
    input  wire       clk_i,
    input  wire       reset_i,
    input  wire       req_i,
    input  wire       ack_i,
    input  wire [8:0] flit_i,
    output wire       c_o,
    output wire [8:0] flit_o,
    output wire       rises_o,
    output wire       falls_o
);
  reg c_q;
  reg [8:0] flit_q;

  assign c_o = c_q;
  assign flit_o = flit_q;
  assign rises_o = !c_q && req_i && !ack_i;
  assign falls_o = c_q && !req_i && ack_i;

  always @(posedge clk_i)
    if (reset_i) begin
      c_q <= 1'b0;
      flit_q <= 9'b0;
    end else if (rises_o) begin
      c_q <= 1'b1;
      flit_q <= flit_i;
    end else if (falls_o) c_q <= 1'b0;
endmodule
