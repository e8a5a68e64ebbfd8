// One of the five input processes (sections 3.2 and 3.5): receives a channel's flits and works through the header.
//
// Timing: ack_o is a register, and toggles at the edge that strips or sends the flit. The other outputs follow req_i
// and data_i in the same cycle. data_i is read only in the cycle in which req_i changes, because the other virtual
// channel may have the data lines in the next (3.6).
module trc_input #(
    // The position at which a packet starts: 0, or 1 if its relative x has been stripped.
    parameter [3:0] START = 4'd0
) (
    input  wire       clk_i,
    input  wire       reset_i,
    input  wire       awake_i,
    input  wire       ready_i,
    input  wire [2:0] further_i,

    input  wire [7:0] data_i,
    input  wire       req_i,
    output wire       ack_o,

    // The ports x, y and eject, in bits 0 to 2. One is set while a header waits for an output.
    output wire [2:0] wants_o,
    input  wire       holds_i,
    output wire       has_flit_o,
    output wire [7:0] flit_o,
    output wire       tail_o,
    input  wire       sent_i
);
  reg ack_q, req_q;
  reg [7:0] latch_q;
  reg [3:0] position_q;
  // The flit is the address of the dimension that the packet leaves in.
  reg header_q;

  wire [7:0] flit = req_i != req_q ? data_i : latch_q;
  wire zero = flit == 8'd0;
  wire at_x = position_q == 4'd0, at_y = position_q == 4'd1;
  wire in_address = position_q < 4'd2 + {1'b0, further_i};
  wire routes = has_flit_o && !holds_i;
  wire strips = routes && zero && (at_x || at_y);

  assign ack_o = ack_q;
  assign has_flit_o = ready_i && req_i != ack_q;
  assign wants_o = routes && !strips ? {!at_x && !at_y, at_y, at_x} : 3'b0;
  assign flit_o = flit - {7'b0, header_q};
  assign tail_o = zero && !in_address;

  // What is latched before req_i has been reset is never used: the first real toggle overwrites it.
  always @(posedge clk_i) begin
    req_q   <= req_i;
    latch_q <= flit;
  end

  always @(posedge clk_i)
    if (reset_i) begin
      ack_q <= 1'b1;
      position_q <= START;
      header_q <= 1'b0;
    end else if (!awake_i) ack_q <= 1'b0;
    else if (strips || sent_i) begin
      ack_q <= !ack_q;
      header_q <= 1'b0;
      if (in_address) position_q <= position_q + 4'd1;
      else if (zero) position_q <= START;
    end else if (routes) header_q <= at_x || at_y;
endmodule
