// The m-way router of Muhammed Mudawwar, "k-ary m-way Networks: the Dual of k-ary n-cubes", section 3. It joins two
// shared channels, lo and hi. docs/mway.md specifies it to the tick, and describes the pins.
//
// Timing: every output is a function of the state alone, and reset is synchronous. A cycle is two clock edges. A flit
// takes one cycle from one channel to the other, and each direction carries one a cycle.
// Fairness: a channel goes round-robin over its ways, and a way's turns go round-robin over its buffers, flit by flit.
module mway_router #(
    parameter BUFFERS = 4,
    parameter DEPTH = 2,
    parameter WAYS = 8,
    parameter DIMENSIONS = 4
) (
    input wire        clk_i,
    input wire        reset_i,
    input wire [23:0] reg_data_i,
    input wire [ 5:0] reg_addr_i,
    input wire        reg_write_i,

    input  wire [           129:0] lo_flit_in_i,
    input  wire [             2:0] lo_buf_in_i,
    input  wire [             4:0] lo_way_in_i,
    input  wire [             2:0] lo_class_in_i,
    input  wire                    lo_valid_in_i,
    input  wire                    lo_ack_in_i,
    input  wire [        WAYS-1:0] lo_pri_in_i,
    input  wire [WAYS*BUFFERS-1:0] lo_free_in_i,
    input  wire [WAYS*BUFFERS-1:0] lo_full_in_i,
    output wire [           129:0] lo_flit_out_o,
    output wire [             2:0] lo_buf_out_o,
    output wire [             4:0] lo_way_out_o,
    output wire [             2:0] lo_class_out_o,
    output wire                    lo_oe_o,
    output wire                    lo_ack_out_o,
    output wire [        WAYS-1:0] lo_pri_out_o,
    output wire [WAYS*BUFFERS-1:0] lo_free_out_o,
    output wire [WAYS*BUFFERS-1:0] lo_full_out_o,

    input  wire [           129:0] hi_flit_in_i,
    input  wire [             2:0] hi_buf_in_i,
    input  wire [             4:0] hi_way_in_i,
    input  wire [             2:0] hi_class_in_i,
    input  wire                    hi_valid_in_i,
    input  wire                    hi_ack_in_i,
    input  wire [        WAYS-1:0] hi_pri_in_i,
    input  wire [WAYS*BUFFERS-1:0] hi_free_in_i,
    input  wire [WAYS*BUFFERS-1:0] hi_full_in_i,
    output wire [           129:0] hi_flit_out_o,
    output wire [             2:0] hi_buf_out_o,
    output wire [             4:0] hi_way_out_o,
    output wire [             2:0] hi_class_out_o,
    output wire                    hi_oe_o,
    output wire                    hi_ack_out_o,
    output wire [        WAYS-1:0] hi_pri_out_o,
    output wire [WAYS*BUFFERS-1:0] hi_free_out_o,
    output wire [WAYS*BUFFERS-1:0] hi_full_out_o
);
  // The next edge is a cycle's second.
  reg second_q;
  always @(posedge clk_i) second_q <= !reset_i && !second_q;

  wire ring, adaptive, torus, enabled;
  wire [4:0] lo_way, hi_way, lo_driver, hi_driver;
  wire lo_wins, hi_wins;
  wire [3*BUFFERS-1:0] classes;
  wire [8*DIMENSIONS-1:0] lo_place, hi_place, last;
  wire [5*DIMENSIONS-1:0] plus_ways, minus_ways;

  mway_registers #(
      .BUFFERS   (BUFFERS),
      .DIMENSIONS(DIMENSIONS)
  ) registers (
      .clk_i       (clk_i),
      .reset_i     (reset_i),
      .write_i     (reg_write_i),
      .address_i   (reg_addr_i),
      .data_i      (reg_data_i),
      .ring_o      (ring),
      .adaptive_o  (adaptive),
      .torus_o     (torus),
      .enabled_o   (enabled),
      .lo_way_o    (lo_way),
      .hi_way_o    (hi_way),
      .classes_o   (classes),
      .lo_place_o  (lo_place),
      .hi_place_o  (hi_place),
      .last_o      (last),
      .plus_ways_o (plus_ways),
      .minus_ways_o(minus_ways)
  );

  mway_channel_arbitrator #(
      .WAYS(WAYS)
  ) lo_arbitrator (
      .clk_i   (clk_i),
      .reset_i (reset_i),
      .second_i(second_q),
      .way_i   (lo_way),
      .pri_i   (lo_pri_in_i),
      .driver_o(lo_driver),
      .wins_o  (lo_wins)
  );

  mway_channel_arbitrator #(
      .WAYS(WAYS)
  ) hi_arbitrator (
      .clk_i   (clk_i),
      .reset_i (reset_i),
      .second_i(second_q),
      .way_i   (hi_way),
      .pri_i   (hi_pri_in_i),
      .driver_o(hi_driver),
      .wins_o  (hi_wins)
  );

  mway_buffer_set #(
      .BUFFERS   (BUFFERS),
      .DEPTH     (DEPTH),
      .WAYS      (WAYS),
      .DIMENSIONS(DIMENSIONS)
  ) plus_set (
      .clk_i        (clk_i),
      .reset_i      (reset_i),
      .second_i     (second_q),
      .enabled_i    (enabled),
      .ring_i       (ring),
      .adaptive_i   (adaptive),
      .torus_i      (torus),
      .classes_i    (classes),
      .here_i       (hi_place),
      .last_i       (last),
      .plus_ways_i  (plus_ways),
      .minus_ways_i (minus_ways),
      .taking_way_i (lo_way),
      .driver_i     (lo_driver),
      .valid_i      (lo_valid_in_i),
      .flit_i       (lo_flit_in_i),
      .buf_i        (lo_buf_in_i),
      .way_i        (lo_way_in_i),
      .class_i      (lo_class_in_i),
      .ack_o        (lo_ack_out_o),
      .free_o       (lo_free_out_o),
      .full_o       (lo_full_out_o),
      .driving_way_i(hi_way),
      .wins_i       (hi_wins),
      .ack_i        (hi_ack_in_i),
      .free_i       (hi_free_in_i),
      .full_i       (hi_full_in_i),
      .oe_o         (hi_oe_o),
      .flit_o       (hi_flit_out_o),
      .buf_o        (hi_buf_out_o),
      .way_o        (hi_way_out_o),
      .class_o      (hi_class_out_o),
      .pri_o        (hi_pri_out_o)
  );

  mway_buffer_set #(
      .BUFFERS   (BUFFERS),
      .DEPTH     (DEPTH),
      .WAYS      (WAYS),
      .DIMENSIONS(DIMENSIONS)
  ) minus_set (
      .clk_i        (clk_i),
      .reset_i      (reset_i),
      .second_i     (second_q),
      .enabled_i    (enabled),
      .ring_i       (ring),
      .adaptive_i   (adaptive),
      .torus_i      (torus),
      .classes_i    (classes),
      .here_i       (lo_place),
      .last_i       (last),
      .plus_ways_i  (plus_ways),
      .minus_ways_i (minus_ways),
      .taking_way_i (hi_way),
      .driver_i     (hi_driver),
      .valid_i      (hi_valid_in_i),
      .flit_i       (hi_flit_in_i),
      .buf_i        (hi_buf_in_i),
      .way_i        (hi_way_in_i),
      .class_i      (hi_class_in_i),
      .ack_o        (hi_ack_out_o),
      .free_o       (hi_free_out_o),
      .full_o       (hi_full_out_o),
      .driving_way_i(lo_way),
      .wins_i       (lo_wins),
      .ack_i        (lo_ack_in_i),
      .free_i       (lo_free_in_i),
      .full_i       (lo_full_in_i),
      .oe_o         (lo_oe_o),
      .flit_o       (lo_flit_out_o),
      .buf_o        (lo_buf_out_o),
      .way_o        (lo_way_out_o),
      .class_o      (lo_class_out_o),
      .pri_o        (lo_pri_out_o)
  );
endmodule
