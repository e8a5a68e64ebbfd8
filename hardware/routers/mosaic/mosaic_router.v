// The synchronous Mosaic router of Charles M. Flaig, "VLSI Mesh Routing Systems", section 1.2 and chapter 2.
// docs/mosaic.md specifies it to the cycle, and docs/automata.md describes the pins.
//
// Each port holds one signal of all tracks, with x+ in the lowest bits and the host's track in the highest.
//
// Timing: every output is a function of the state alone, and reset is synchronous. A symbol takes 2 cycles through
// each automaton on its way, and each track carries one a cycle.
// Fairness: each output serves whole packets, round-robin over the inputs of its automaton.
module mosaic_router (
    clk_i,
    reset_i,
    data_in_i,
    ack_out_o,
    data_out_o,
    ack_in_i
);
  parameter FLIT_BITS = 3;
  parameter DIMENSIONS = 2;
  parameter AUTOMATON = 0;  // 0 mesh, 1 one-way torus, 2 hypercube

  localparam TRACKS = AUTOMATON == 0 ? 2 : 1;  // In each dimension
  localparam HOST = DIMENSIONS * TRACKS;

  input wire clk_i;
  input wire reset_i;
  input wire [(HOST+1)*FLIT_BITS-1:0] data_in_i;
  output wire [HOST:0] ack_out_o;
  output wire [(HOST+1)*FLIT_BITS-1:0] data_out_o;
  input wire [HOST:0] ack_in_i;

  // Channel d enters automaton d, so the first is inject and the last eject.
  wire [(DIMENSIONS+1)*FLIT_BITS-1:0] data;
  wire [DIMENSIONS:0] ack;

  assign data[0+:FLIT_BITS] = data_in_i[HOST*FLIT_BITS+:FLIT_BITS];
  assign ack_out_o[HOST] = ack[0];
  assign data_out_o[HOST*FLIT_BITS+:FLIT_BITS] = data[DIMENSIONS*FLIT_BITS+:FLIT_BITS];
  assign ack[DIMENSIONS] = ack_in_i[HOST];

  genvar d;
  generate
    for (d = 0; d < DIMENSIONS; d = d + 1) begin : dimensions
      localparam BITS = TRACKS * FLIT_BITS;

      mosaic_automaton #(
          .FLIT_BITS(FLIT_BITS),
          .TRACKS   (TRACKS),
          .HYPERCUBE(AUTOMATON == 2)
      ) automaton (
          .clk_i  (clk_i),
          .reset_i(reset_i),
          .data_i ({data[FLIT_BITS*d+:FLIT_BITS], data_in_i[BITS*d+:BITS]}),
          .ack_o  ({ack[d], ack_out_o[TRACKS*d+:TRACKS]}),
          .data_o ({data[FLIT_BITS*(d+1)+:FLIT_BITS], data_out_o[BITS*d+:BITS]}),
          .ack_i  ({ack[d+1], ack_in_i[TRACKS*d+:TRACKS]})
      );
    end
  endgenerate
endmodule
