// A chain of STAGES stages, with four-phase signalling at both ends (3.3).
//
// Timing: a flit falls through a stage a cycle, flits follow each other every 4 cycles, and a blocked chain holds one
// for every two stages. loads_o is high before the edge at which the first stage copies flit_i, and ends_o before the
// edge at which that stage falls holding a tail. The other outputs are functions of the state alone.
module mrc_fifo #(
    parameter STAGES = 4
) (
    input  wire       clk_i,
    input  wire       reset_i,
    input  wire       req_i,
    input  wire [8:0] flit_i,
    output wire       ack_o,
    output wire       loads_o,
    output wire       ends_o,
    output wire       req_o,
    output wire [8:0] flit_o,
    input  wire       ack_i
);
  // The stages are numbered from 1, between the producer at 0 and the consumer.
  wire [STAGES+1:0] c;
  wire [9*(STAGES+1)-1:0] flits;
  wire [STAGES:1] rises, falls;
  wire unused_edges = &{rises[STAGES:2], falls[STAGES:2]};

  assign c[0] = req_i;
  assign flits[0+:9] = flit_i;
  assign ack_o = c[1];
  assign loads_o = rises[1];
  assign ends_o = falls[1] && flits[9+8];
  assign req_o = c[STAGES];
  assign flit_o = flits[9*STAGES+:9];
  assign c[STAGES+1] = ack_i;

  genvar s;
  generate
    for (s = 1; s <= STAGES; s = s + 1) begin : stages
      mrc_stage stage (
          .clk_i  (clk_i),
          .reset_i(reset_i),
          .req_i  (c[s-1]),
          .ack_i  (c[s+1]),
          .flit_i (flits[9*(s-1)+:9]),
          .c_o    (c[s]),
          .flit_o (flits[9*s+:9]),
          .rises_o(rises[s]),
          .falls_o(falls[s])
      );
    end
  endgenerate
endmodule
