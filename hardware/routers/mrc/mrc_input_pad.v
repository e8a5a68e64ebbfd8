// Turns a channel's two-phase handshake into the four-phase request of a FIFO's first stage (3.7).
//
// Timing: ack_o toggles at the edge where the stage loads the flit. Reset is synchronous.
module mrc_input_pad (
    input  wire clk_i,
    input  wire reset_i,
    input  wire req_i,
    output wire ack_o,
    output wire stage_req_o,
    input  wire stage_ack_i,
    input  wire stage_loads_i
);
  reg ack_q;

  assign ack_o = ack_q;
  assign stage_req_o = req_i != ack_q && !stage_ack_i;

  always @(posedge clk_i)
    if (reset_i) ack_q <= 1'b0;
    else if (stage_loads_i) ack_q <= !ack_q;
endmodule
