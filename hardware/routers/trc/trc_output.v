// One virtual channel out: held by one input for a whole packet (section 3.4), and the REQ of its handshake (3.3).
//
// Timing: holder_o and req_o are registers. A request for a free output holds it from the next cycle, and it is free
// again in the cycle after the tail is sent. due_o, flit_o and sent_o follow the inputs in the same cycle.
// Fairness: round-robin over the five inputs, so a header waits for at most four packets.
module trc_output (
    input  wire           clk_i,
    input  wire           reset_i,
    input  wire           awake_i,

    // A bit, or a byte, for each input.
    input  wire [    4:0] request_i,
    input  wire [    4:0] has_flit_i,
    input  wire [    4:0] tail_i,
    input  wire [5*8-1:0] flits_i,
    output wire [    4:0] holder_o,
    output wire [    4:0] sent_o,

    // A flit is due while the holder has one and the channel is free. It is sent unless the data lines are taken.
    output wire           due_o,
    output reg  [    7:0] flit_o,
    input  wire           lines_taken_i,
    output wire           req_o,
    input  wire           ack_i
);
  reg req_q;
  reg [4:0] holder_q;

  wire free = holder_q == 5'b0;
  wire sends = due_o && !lines_taken_i;
  wire [4:0] grant;

  assign req_o = req_q;
  assign holder_o = holder_q;
  assign due_o = |(holder_q & has_flit_i) && req_q == ack_i;
  assign sent_o = sends ? holder_q : 5'b0;

  integer i;
  always @* begin
    flit_o = 8'b0;
    for (i = 0; i < 5; i = i + 1) flit_o = flit_o | (flits_i[8*i+:8] & {8{holder_q[i]}});
  end

  round_robin_arbiter #(
      .N(5)
  ) arbiter (
      .clk_i    (clk_i),
      .reset_i  (reset_i),
      .request_i(request_i),
      .advance_i(free),
      .grant_o  (grant)
  );

  always @(posedge clk_i)
    if (reset_i) req_q <= 1'b1;
    else if (!awake_i) req_q <= 1'b0;
    else if (sends) req_q <= !req_q;

  always @(posedge clk_i)
    if (reset_i || |(sent_o & tail_i)) holder_q <= 5'b0;
    else if (free) holder_q <= grant;
endmodule
