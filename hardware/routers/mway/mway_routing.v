// The function "route" (Mudawwar, 3.1), for DOR, DOR_RING, ADAPTIVE and ADAPTIVE_RING (3.5).
//
// Timing: combinational.
module mway_routing #(
    parameter WAYS = 8,
    parameter DIMENSIONS = 4
) (
    input wire       ring_i,
    input wire       adaptive_i,
    input wire       torus_i,
    input wire [4:0] processor_i,

    // By dimension.
    input wire [8*DIMENSIONS-1:0] to_i,
    input wire [8*DIMENSIONS-1:0] here_i,
    input wire [8*DIMENSIONS-1:0] last_i,
    input wire [5*DIMENSIONS-1:0] plus_ways_i,
    input wire [5*DIMENSIONS-1:0] minus_ways_i,

    output reg [3*WAYS-1:0] route_o  // The ways that get the low class, then the high, then the adaptive
);
  localparam [2:0] NONE = 3'b000, ADAPTIVE = 3'b100, LOW_OR_ADAPTIVE = 3'b101, ANY = 3'b111;
  localparam [WAYS-1:0] WAY_0 = 1;

  wire [DIMENSIONS-1:0] differs;
  wire [3*DIMENSIONS-1:0] plus_classes, minus_classes;

  genvar d;
  generate
    for (d = 0; d < DIMENSIONS; d = d + 1) begin : dimensions
      localparam [DIMENSIONS-1:0] LOWER = ~({DIMENSIONS{1'b1}} << d);

      wire [7:0] to = to_i[8*d+:8], here = here_i[8*d+:8], last = last_i[8*d+:8];
      wire behind = to < here;
      assign differs[d] = to != here;

      // 2f - k, in two's complement. With f = to - here + k behind, that is 2(to - here) + k, and otherwise - k.
      wire [10:0] twice_offset = {2'b00, to, 1'b0} - {2'b00, here, 1'b0};
      wire [10:0] k = {3'b000, last} + 11'd1;
      wire [10:0] excess = twice_offset + (behind ? k : ~{3'b000, last});
      wire plus = torus_i ? excess[10] || excess == 0 : !behind;
      wire minus = torus_i ? !excess[10] : behind;

      // Group 1 is the coordinates above middle.
      wire [7:0] middle = last >> 1;
      wire to_group = to > middle;
      wire plus_group = here != last && here >= middle;
      wire minus_group = here == 0 ? last != 0 : here - 8'd1 > middle;

      wire lowest = (differs & LOWER) == 0;
      wire [2:0] otherwise = adaptive_i ? ADAPTIVE : NONE;
      wire [2:0] to_plus = !lowest ? otherwise : ring_i && plus_group != to_group ? LOW_OR_ADAPTIVE : ANY;
      wire [2:0] to_minus = !lowest ? otherwise : ring_i && minus_group != to_group ? LOW_OR_ADAPTIVE : ANY;
      assign plus_classes[3*d+:3]  = differs[d] && plus ? to_plus : NONE;
      assign minus_classes[3*d+:3] = differs[d] && minus ? to_minus : NONE;
    end
  endgenerate

  // A route of one way. A way from WAYS on gets nothing.
  function [3*WAYS-1:0] offer(input [4:0] way, input [2:0] classes);
    offer = {3{WAY_0 << way}} & {{WAYS{classes[2]}}, {WAYS{classes[1]}}, {WAYS{classes[0]}}};
  endfunction

  always @* begin : offers
    integer i;
    route_o = offer(processor_i, differs == 0 ? ANY : NONE);
    for (i = 0; i < DIMENSIONS; i = i + 1)
      route_o = route_o | offer(plus_ways_i[5*i+:5], plus_classes[3*i+:3]) |
          offer(minus_ways_i[5*i+:5], minus_classes[3*i+:3]);
  end
endmodule
