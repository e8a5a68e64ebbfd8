// Routes one dimension (1.3). Each port holds the tracks, + first, and then previous or next.
//
// Timing: every output is a function of the state alone. A symbol takes 2 cycles from an input to an output, and
// each output carries one a cycle.
// Fairness: each output serves whole packets, round-robin over the inputs.
module mosaic_automaton #(
    parameter FLIT_BITS = 3,
    parameter TRACKS = 2,
    parameter HYPERCUBE = 0
) (
    input  wire                            clk_i,
    input  wire                            reset_i,
    input  wire [(TRACKS+1)*FLIT_BITS-1:0] data_i,
    output wire [                TRACKS:0] ack_o,
    output wire [(TRACKS+1)*FLIT_BITS-1:0] data_o,
    input  wire [                TRACKS:0] ack_i
);
  localparam [FLIT_BITS-1:0] TAIL = 1 << (FLIT_BITS - 1) | 3;

  wire [TRACKS:0] wants_track, wants_next, minus, grant, taken, tail_taken, unused_released;
  wire [(TRACKS+1)*FLIT_BITS-1:0] offered;
  wire unused_minus = &minus[TRACKS-1:0];

  genvar t;
  generate
    for (t = 0; t <= TRACKS; t = t + 1) begin : inputs
      wire [FLIT_BITS-1:0] front;
      wire digit_behind, empty, pop;

      mosaic_fifo #(
          .FLIT_BITS(FLIT_BITS)
      ) fifo (
          .clk_i         (clk_i),
          .reset_i       (reset_i),
          .data_i        (data_i[FLIT_BITS*t+:FLIT_BITS]),
          .ack_o         (ack_o[t]),
          .front_o       (front),
          .digit_behind_o(digit_behind),
          .empty_o       (empty),
          .pop_i         (pop)
      );

      mosaic_decision #(
          .FLIT_BITS(FLIT_BITS),
          .PREVIOUS (t == TRACKS),
          .ONE_HOP  (HYPERCUBE && t != TRACKS)
      ) decision (
          .clk_i        (clk_i),
          .reset_i      (reset_i),
          .front_i      (front),
          .empty_i      (empty),
          .pop_o        (pop),
          .wants_track_o(wants_track[t]),
          .wants_next_o (wants_next[t]),
          .minus_o      (minus[t]),
          .grant_i      (grant[t]),
          .ack_i        (taken[t])
      );

      mosaic_decrementer #(
          .FLIT_BITS(FLIT_BITS)
      ) decrementer (
          .clk_i         (clk_i),
          .reset_i       (reset_i),
          .start_i       (grant[t] && wants_track[t]),
          .front_i       (front),
          .digit_behind_i(digit_behind),
          .pop_i         (pop),
          .data_o        (offered[FLIT_BITS*t+:FLIT_BITS])
      );
    end

    for (t = 0; t <= TRACKS; t = t + 1) begin : outputs
      assign tail_taken[t] = ack_i[t] && (data_o[FLIT_BITS*t+:FLIT_BITS] & TAIL) == TAIL;
    end
  endgenerate

  automaton_switch #(
      .TRACKS(TRACKS),
      .WIDTH (FLIT_BITS),
      .IDLE  (TAIL)
  ) streams (
      .clk_i        (clk_i),
      .reset_i      (reset_i),
      .wants_track_i(wants_track),
      .wants_next_i (wants_next),
      .minus_i      (minus[TRACKS]),
      .grant_o      (grant),
      .data_i       (offered),
      .ack_o        (taken),
      .released_o   (unused_released),
      .data_o       (data_o),
      .ack_i        (ack_i),
      .release_i    (tail_taken)
  );
endmodule
