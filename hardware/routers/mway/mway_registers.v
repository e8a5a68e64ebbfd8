// The registers that place an m-way router in a network. docs/mway.md lists them.
//
// Timing: a write shows after its edge, which may be either of a cycle. Reset is synchronous and zeroes them all.
module mway_registers #(
    parameter BUFFERS = 4,
    parameter DIMENSIONS = 4
) (
    input wire        clk_i,
    input wire        reset_i,
    input wire        write_i,
    input wire [ 5:0] address_i,
    input wire [23:0] data_i,

    output wire                 ring_o,
    output wire                 adaptive_o,
    output wire                 torus_o,
    output wire                 enabled_o,
    output wire [          4:0] lo_way_o,
    output wire [          4:0] hi_way_o,
    output wire [3*BUFFERS-1:0] classes_o,   // The buffers of the low class, then the high, then the adaptive

    // By dimension.
    output wire [8*DIMENSIONS-1:0] lo_place_o,
    output wire [8*DIMENSIONS-1:0] hi_place_o,
    output wire [8*DIMENSIONS-1:0] last_o,
    output wire [5*DIMENSIONS-1:0] plus_ways_o,
    output wire [5*DIMENSIONS-1:0] minus_ways_o
);
  localparam [5:0] MODE = 6'h00, SIDES = 6'h01, CLASSES = 6'h02;
  localparam [1:0] PLACE_BANK = 2'd1, WAYS_BANK = 2'd2;

  wire [9:0] two_ways = {data_i[12:8], data_i[4:0]};

  reg [3:0] mode_q;
  reg [9:0] sides_q;
  reg [3*BUFFERS-1:0] classes_q;

  always @(posedge clk_i)
    if (reset_i) begin
      mode_q <= 4'd0;
      sides_q <= 10'd0;
      classes_q <= {3 * BUFFERS{1'b0}};
    end else if (write_i) begin
      if (address_i == MODE) mode_q <= data_i[3:0];
      if (address_i == SIDES) sides_q <= two_ways;
      if (address_i == CLASSES) classes_q <= {data_i[16+:BUFFERS], data_i[8+:BUFFERS], data_i[0+:BUFFERS]};
    end

  assign {enabled_o, torus_o, adaptive_o, ring_o} = mode_q;
  assign {hi_way_o, lo_way_o} = sides_q;
  assign classes_o = classes_q;

  genvar d;
  generate
    for (d = 0; d < DIMENSIONS; d = d + 1) begin : dimensions
      localparam [3:0] NUMBER = d;
      reg [23:0] place_q;
      reg [ 9:0] ways_q;

      always @(posedge clk_i)
        if (reset_i) begin
          place_q <= 24'd0;
          ways_q  <= 10'd0;
        end else if (write_i) begin
          if (address_i == {PLACE_BANK, NUMBER}) place_q <= data_i;
          if (address_i == {WAYS_BANK, NUMBER}) ways_q <= two_ways;
        end

      assign {last_o[8*d+:8], hi_place_o[8*d+:8], lo_place_o[8*d+:8]} = place_q;
      assign {minus_ways_o[5*d+:5], plus_ways_o[5*d+:5]} = ways_q;
    end
  endgenerate
endmodule
