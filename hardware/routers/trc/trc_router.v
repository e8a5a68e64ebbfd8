// The Torus Routing Chip, from Lasse Natvig, "High-level Architectural Simulation of the Torus Routing Chip".
// docs/trc.md specifies it to the cycle, and describes the pins. The chip is self-timed; here its handshakes run on a
// clock that it shares with its neighbours, so there are no synchronisers.
//
// Timing: every output is a function of the state alone, and reset is synchronous. A header takes 2 cycles from one
// channel to the next, and so does stripping a byte. A virtual channel carries a flit every 2 cycles.
// Fairness: each output serves whole packets, round-robin over the inputs. VC0 goes first on a link's data lines, but
// must then await its ACK, so VC1 waits for one cycle at most.
module trc_router (
    input  wire       clk_i,
    input  wire       reset_i,
    input  wire [2:0] further_i,
    input  wire [1:0] dateline_i,
    output wire       ready_o,

    input  wire [7:0] xin_data_i,
    input  wire [1:0] xin_req_i,
    output wire [1:0] xin_ack_o,
    output wire [7:0] xout_data_o,
    output wire [1:0] xout_req_o,
    input  wire [1:0] xout_ack_i,

    input  wire [7:0] yin_data_i,
    input  wire [1:0] yin_req_i,
    output wire [1:0] yin_ack_o,
    output wire [7:0] yout_data_o,
    output wire [1:0] yout_req_o,
    input  wire [1:0] yout_ack_i,

    input  wire [7:0] inject_data_i,
    input  wire       inject_req_i,
    output wire       inject_ack_o,
    output wire [7:0] eject_data_o,
    output wire       eject_req_o,
    input  wire       eject_ack_i
);
  // Inputs and outputs are both numbered in this order.
  localparam X0 = 0, X1 = 1, Y0 = 2, Y1 = 3, PROCESSOR = 4;
  // The bits of an input's `wants`.
  localparam X = 0, Y = 1, EJECT = 2;

  wire [5*8-1:0] in_data = {inject_data_i, yin_data_i, yin_data_i, xin_data_i, xin_data_i};
  wire [4:0] in_req = {inject_req_i, yin_req_i, xin_req_i};
  wire [4:0] out_ack = {eject_ack_i, yout_ack_i, xout_ack_i};
  wire [4:0] in_ack, out_req;
  assign {inject_ack_o, yin_ack_o, xin_ack_o} = in_ack;
  assign {eject_req_o, yout_req_o, xout_req_o} = out_req;

  wire awake;
  wire [4:0] has_flit, tail, due;
  wire [5*8-1:0] in_flits, out_flits;
  wire [5*5-1:0] requests, holders, sent;  // By output, then input

  // Section 3.6: the two virtual channels of a link never write its data lines together.
  wire [4:0] lines_taken = {1'b0, due[Y0], 1'b0, due[X0], 1'b0};

  trc_boot boot (
      .clk_i  (clk_i),
      .reset_i(reset_i),
      .lines_i({in_req, out_ack}),
      .awake_o(awake),
      .ready_o(ready_o)
  );

  genvar n, o;
  generate
    for (n = 0; n < 5; n = n + 1) begin : inputs
      localparam FROM_Y = n == Y0 || n == Y1;
      wire [2:0] wants;
      wire [4:0] holds, sent_on;

      // Section 3.5: only a packet that goes on in its dimension can be on VC0.
      wire x_vc0 = n == X0 || (n == X1 && dateline_i[0]);
      wire y_vc0 = n == Y0 || (n == Y1 && dateline_i[1]);
      // Ruling out the turn from y to x lets synthesis drop its paths.
      wire wants_x = wants[X] && !FROM_Y;
      wire [4:0] request = {wants[EJECT], wants[Y] && !y_vc0, wants[Y] && y_vc0, wants_x && !x_vc0, wants_x && x_vc0};

      for (o = 0; o < 5; o = o + 1) begin : transpose
        assign requests[5*o+n] = request[o];
        assign holds[o] = holders[5*o+n];
        assign sent_on[o] = sent[5*o+n];
      end

      trc_input #(
          .START(FROM_Y ? 4'd1 : 4'd0)
      ) receiver (
          .clk_i     (clk_i),
          .reset_i   (reset_i),
          .awake_i   (awake),
          .ready_i   (ready_o),
          .further_i (further_i),
          .data_i    (in_data[8*n+:8]),
          .req_i     (in_req[n]),
          .ack_o     (in_ack[n]),
          .wants_o   (wants),
          .holds_i   (|holds),
          .has_flit_o(has_flit[n]),
          .flit_o    (in_flits[8*n+:8]),
          .tail_o    (tail[n]),
          .sent_i    (|sent_on)
      );
    end

    for (o = 0; o < 5; o = o + 1) begin : outputs
      trc_output sender (
          .clk_i        (clk_i),
          .reset_i      (reset_i),
          .awake_i      (awake),
          .request_i    (requests[5*o+:5]),
          .has_flit_i   (has_flit),
          .tail_i       (tail),
          .flits_i      (in_flits),
          .holder_o     (holders[5*o+:5]),
          .sent_o       (sent[5*o+:5]),
          .due_o        (due[o]),
          .flit_o       (out_flits[8*o+:8]),
          .lines_taken_i(lines_taken[o]),
          .req_o        (out_req[o]),
          .ack_i        (out_ack[o])
      );
    end
  endgenerate

  reg [7:0] xout_data_q, yout_data_q, eject_data_q;
  assign {xout_data_o, yout_data_o, eject_data_o} = {xout_data_q, yout_data_q, eject_data_q};

  always @(posedge clk_i)
    if (reset_i) {xout_data_q, yout_data_q, eject_data_q} <= 24'b0;
    else begin
      if (due[X0]) xout_data_q <= out_flits[8*X0+:8];
      else if (due[X1]) xout_data_q <= out_flits[8*X1+:8];
      if (due[Y0]) yout_data_q <= out_flits[8*Y0+:8];
      else if (due[Y1]) yout_data_q <= out_flits[8*Y1+:8];
      if (due[PROCESSOR]) eject_data_q <= out_flits[8*PROCESSOR+:8];
    end
endmodule
