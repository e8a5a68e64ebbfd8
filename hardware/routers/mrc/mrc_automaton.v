// Routes one dimension (3.4), with four-phase signalling on all sides. Each port holds the tracks, + first, and then
// previous or next. loads_o and ends_o are those of each input's FIFO, and ends_i is the same for each consumer.
//
// Timing: a header that stays on its track is offered to a free consumer STAGES + 1 cycles after its request arrives.
// Fairness: each output serves whole packets, round-robin over the inputs.
module mrc_automaton #(
    parameter STAGES = 4,
    parameter TRACKS = 2,
    parameter HYPERCUBE = 0
) (
    input  wire                    clk_i,
    input  wire                    reset_i,
    input  wire [        TRACKS:0] req_i,
    input  wire [9*(TRACKS+1)-1:0] flits_i,
    output wire [        TRACKS:0] ack_o,
    output wire [        TRACKS:0] loads_o,
    output wire [        TRACKS:0] ends_o,
    output wire [        TRACKS:0] req_o,
    output wire [9*(TRACKS+1)-1:0] flits_o,
    input  wire [        TRACKS:0] ack_i,
    input  wire [        TRACKS:0] ends_i
);
  localparam SIGN = 7, TAIL = 8;

  wire [TRACKS:0] wants_track, wants_next, grant, taken, ended;
  wire [10*(TRACKS+1)-1:0] offered, switched;  // A request and a flit each

  genvar p;
  generate
    for (p = 0; p <= TRACKS; p = p + 1) begin : paths
      wire [8:0] flit;
      wire req, strips;

      assign offered[10*p+:10] = {req, flit};
      assign {req_o[p], flits_o[9*p+:9]} = switched[10*p+:10];

      mrc_fifo #(
          .STAGES(STAGES)
      ) fifo (
          .clk_i  (clk_i),
          .reset_i(reset_i),
          .req_i  (req_i[p]),
          .flit_i (flits_i[9*p+:9]),
          .ack_o  (ack_o[p]),
          .loads_o(loads_o[p]),
          .ends_o (ends_o[p]),
          .req_o  (req),
          .flit_o (flit),
          .ack_i  (strips || taken[p])
      );

      mrc_decision #(
          .ONE_HOP(HYPERCUBE && p != TRACKS)
      ) decision (
          .clk_i        (clk_i),
          .reset_i      (reset_i),
          .req_i        (req),
          .tail_i       (flit[TAIL]),
          .offset_i     (flit[5:0]),
          .strips_o     (strips),
          .wants_track_o(wants_track[p]),
          .wants_next_o (wants_next[p]),
          .grant_i      (grant[p]),
          .ends_i       (ended[p])
      );
    end
  endgenerate

  automaton_switch #(
      .TRACKS(TRACKS),
      .WIDTH (10)
  ) streams (
      .clk_i        (clk_i),
      .reset_i      (reset_i),
      .wants_track_i(wants_track),
      .wants_next_i (wants_next),
      .minus_i      (offered[10*TRACKS+SIGN]),
      .grant_o      (grant),
      .data_i       (offered),
      .ack_o        (taken),
      .released_o   (ended),
      .data_o       (switched),
      .ack_i        (ack_i),
      .release_i    (ends_i)
  );
endmodule
