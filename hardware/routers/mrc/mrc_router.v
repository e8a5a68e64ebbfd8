// The self-timed Mesh Routing Chip of Charles M. Flaig, "VLSI Mesh Routing Systems", chapter 3, with a clock in place
// of its gate delays. docs/mrc.md specifies it to the cycle, and docs/automata.md describes the pins.
//
// Each port holds one signal of all tracks, with x+ in the lowest bits and the host's track in the highest.
//
// Timing: every output is a function of the state alone, and reset is synchronous. Inputs are sampled at the clock
// edge, with no synchroniser. A header takes STAGES + 2 cycles along a track, which carries a flit every 4.
// Fairness: each output serves whole packets, round-robin over the inputs of its automaton.
module mrc_router (
    clk_i,
    reset_i,
    data_in_i,
    req_in_i,
    ack_out_o,
    data_out_o,
    req_out_o,
    ack_in_i
);
  parameter STAGES = 4;
  parameter DIMENSIONS = 2;
  parameter AUTOMATON = 0;  // 0 mesh, 1 one-way torus, 2 hypercube

  localparam TRACKS = AUTOMATON == 0 ? 2 : 1;  // In each dimension
  localparam HOST = DIMENSIONS * TRACKS;

  input wire clk_i;
  input wire reset_i;
  input wire [9*(HOST+1)-1:0] data_in_i;
  input wire [HOST:0] req_in_i;
  output wire [HOST:0] ack_out_o;
  output wire [9*(HOST+1)-1:0] data_out_o;
  output wire [HOST:0] req_out_o;
  input wire [HOST:0] ack_in_i;

  // The four-phase side of each track's pads.
  wire [HOST:0] in_req, in_ack, in_loads, out_req, out_ack, out_ends;
  wire [9*(HOST+1)-1:0] out_flits;
  wire [HOST-1:0] unused_ends;

  // Channel d enters automaton d, so the first is inject and the last eject.
  wire [9*(DIMENSIONS+1)-1:0] flits;
  wire [DIMENSIONS:0] req, ack, ends;
  wire [DIMENSIONS-1:0] loads;
  wire unused_chain = &{loads, ends[0]};

  assign {req[0], flits[0+:9]} = {in_req[HOST], data_in_i[9*HOST+:9]};
  assign {in_ack[HOST], in_loads[HOST]} = {ack[0], loads[0]};
  assign {out_req[HOST], out_flits[9*HOST+:9]} = {req[DIMENSIONS], flits[9*DIMENSIONS+:9]};
  assign {ack[DIMENSIONS], ends[DIMENSIONS]} = {out_ack[HOST], out_ends[HOST]};

  genvar t, d;
  generate
    for (t = 0; t <= HOST; t = t + 1) begin : pads
      mrc_input_pad input_pad (
          .clk_i        (clk_i),
          .reset_i      (reset_i),
          .req_i        (req_in_i[t]),
          .ack_o        (ack_out_o[t]),
          .stage_req_o  (in_req[t]),
          .stage_ack_i  (in_ack[t]),
          .stage_loads_i(in_loads[t])
      );

      mrc_output_pad #(
          .DECREMENTS(t != HOST)
      ) output_pad (
          .clk_i       (clk_i),
          .reset_i     (reset_i),
          .stage_req_i (out_req[t]),
          .stage_flit_i(out_flits[9*t+:9]),
          .stage_ack_o (out_ack[t]),
          .ends_o      (out_ends[t]),
          .data_o      (data_out_o[9*t+:9]),
          .req_o       (req_out_o[t]),
          .ack_i       (ack_in_i[t])
      );
    end

    for (d = 0; d < DIMENSIONS; d = d + 1) begin : dimensions
      localparam FIRST = TRACKS * d;

      mrc_automaton #(
          .STAGES   (STAGES),
          .TRACKS   (TRACKS),
          .HYPERCUBE(AUTOMATON == 2)
      ) automaton (
          .clk_i  (clk_i),
          .reset_i(reset_i),
          .req_i  ({req[d], in_req[FIRST+:TRACKS]}),
          .flits_i({flits[9*d+:9], data_in_i[9*FIRST+:9*TRACKS]}),
          .ack_o  ({ack[d], in_ack[FIRST+:TRACKS]}),
          .loads_o({loads[d], in_loads[FIRST+:TRACKS]}),
          .ends_o ({ends[d], unused_ends[FIRST+:TRACKS]}),
          .req_o  ({req[d+1], out_req[FIRST+:TRACKS]}),
          .flits_o({flits[9*(d+1)+:9], out_flits[9*FIRST+:9*TRACKS]}),
          .ack_i  ({ack[d+1], out_ack[FIRST+:TRACKS]}),
          .ends_i ({ends[d+1], out_ends[FIRST+:TRACKS]})
      );
    end
  endgenerate
endmodule
