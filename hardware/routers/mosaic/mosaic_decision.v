// An input's decision element: it strips signs and leading zeros, and asks for an output (1.2, 1.3).
//
// Timing: it strips a symbol a cycle. A request follows the front symbol in the same cycle, and is repeated until
// grant_i. From the next cycle each ack_i removes a symbol, up to the T. Reset is synchronous.
module mosaic_decision #(
    parameter FLIT_BITS = 3,
    parameter PREVIOUS = 0,  // Packets start with a sign
    parameter ONE_HOP = 0  // A hypercube's track, on which no packet stays
) (
    input  wire                 clk_i,
    input  wire                 reset_i,
    input  wire [FLIT_BITS-1:0] front_i,
    input  wire                 empty_i,
    output wire                 pop_o,
    output wire                 wants_track_o,
    output wire                 wants_next_o,
    output wire                 minus_o,
    input  wire                 grant_i,
    input  wire                 ack_i
);
  localparam [1:0] SIGN = 0, OFFSET = 1, STRIP = 2, CONNECTED = 3;
  localparam [1:0] START = PREVIOUS ? SIGN : OFFSET;

  reg [1:0] state_q;
  reg minus_q;
  assign minus_o = minus_q;

  wire digit = !front_i[FLIT_BITS-1];
  wire zero = !digit && front_i[1:0] == 2'd0;
  wire plus = !digit && front_i[1:0] == 2'd1;
  wire minus = !digit && front_i[1:0] == 2'd2;
  wire tail = !digit && front_i[1:0] == 2'd3;

  // With ONE_HOP, OFFSET is the state Skip of docs/mosaic.md: a digit asks for nothing, and so is discarded.
  wire in_offset = !empty_i && state_q == OFFSET;
  wire in_strip = !empty_i && state_q == STRIP;
  assign wants_track_o = in_offset && digit && !ONE_HOP;
  assign wants_next_o = (in_offset || in_strip) && (plus || minus) || in_strip && digit;
  assign pop_o = state_q == CONNECTED ? ack_i : !empty_i && !wants_track_o && !wants_next_o;

  always @(posedge clk_i) if (state_q == SIGN) minus_q <= minus;

  always @(posedge clk_i)
    if (reset_i) state_q <= START;
    else if (grant_i) state_q <= CONNECTED;
    else if (pop_o) begin
      if (tail) state_q <= START;
      else if (state_q == SIGN) state_q <= OFFSET;
      else if (in_offset && zero) state_q <= STRIP;
    end
endmodule
