// An input's decision element: it strips a header flit whose offset is 0, and asks for an output (3.4).
//
// Timing: it watches the last stage of a FIFO. A request follows that stage in the same cycle, and is repeated until
// grant_i. The connection then lasts up to the edge with ends_i. A flit is stripped by a four-phase handshake of its
// own, which takes as long as passing one. Reset is synchronous.
module mrc_decision #(
    parameter ONE_HOP = 0  // A hypercube's track, on which no packet stays
) (
    input  wire       clk_i,
    input  wire       reset_i,
    input  wire       req_i,
    input  wire       tail_i,
    input  wire [5:0] offset_i,
    output wire       strips_o,
    output wire       wants_track_o,
    output wire       wants_next_o,
    input  wire       grant_i,
    input  wire       ends_i
);
  localparam [1:0] HEADER = 0, STRIP = 1, ONWARD = 2, CONNECTED = 3;

  reg [1:0] state_q;

  wire arrived = ONE_HOP || offset_i == 6'd0;
  assign strips_o = state_q == STRIP;
  assign wants_track_o = req_i && state_q == HEADER && !arrived;
  assign wants_next_o = req_i && state_q == ONWARD;

  always @(posedge clk_i)
    if (reset_i) state_q <= HEADER;
    else if (grant_i) state_q <= CONNECTED;
    else
      case (state_q)
        HEADER: if (req_i && arrived) state_q <= STRIP;
        STRIP: if (!req_i) state_q <= tail_i ? HEADER : ONWARD;
        CONNECTED: if (ends_i) state_q <= HEADER;
        default: ;
      endcase
endmodule
