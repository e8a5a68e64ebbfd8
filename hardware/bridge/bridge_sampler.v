// Holds the router's inputs, and carries out one tick or one last sample for each sample_i.
//
// After SETTLE_CLOCKS it reads the outputs once, a byte a clock, comparing each byte with the expected image and
// listing it if it differs from the reported one. Those writes serve as the tick's sample or, after a stop, as the
// last one. Both images are in RAM, so a pin costs only its input flip-flop or its share of one multiplexer.
//
// The router's clock is high for PULSE_CLOCKS. Its inputs stand from SETTLE_CLOCKS + OUTPUT_BYTES clocks before
// the rising edge until after the falling one, and its outputs have SETTLE_CLOCKS after either to become valid.
module bridge_sampler #(
    parameter integer INPUT_BYTES   = 18,
    parameter integer OUTPUT_BYTES  = 19,
    parameter integer REPLY_ROOM    = 512,
    parameter integer SETTLE_CLOCKS = 2,
    parameter integer PULSE_CLOCKS  = 1
) (
    input wire clk_i,
    input wire reset_i,

    // A write to the space of inputs and expected outputs.
    input  wire        write_i,
    input  wire [10:0] address_i,
    input  wire [ 7:0] data_i,
    // greet_i starts a session, and open_i a list. tick_i and check_i must stand until sampled_o.
    input  wire        greet_i,
    input  wire        open_i,
    input  wire        sample_i,
    input  wire        tick_i,
    input  wire        check_i,
    output reg         sampled_o,
    output reg         mismatch_o,
    output reg         full_o,

    // The list of samples. Its last byte is put no later than sampled_o.
    output reg                          put_o,
    output reg [$clog2(REPLY_ROOM)-1:0] put_at_o,
    output reg [                   7:0] put_data_o,
    output reg [  $clog2(REPLY_ROOM):0] length_o,
    output reg [                  13:0] ticks_o,

    output reg                       sampling_o,
    output reg                       router_clk_o = 0,
    output reg  [ 8*INPUT_BYTES-1:0] inputs_o,
    input  wire [8*OUTPUT_BYTES-1:0] outputs_i
);
  localparam integer ROOM_BITS = $clog2(REPLY_ROOM);
  localparam integer INDEX_BITS = OUTPUT_BYTES > 1 ? $clog2(OUTPUT_BYTES) : 1;
  localparam integer WAIT_BITS = $clog2(SETTLE_CLOCKS + PULSE_CLOCKS);
  localparam integer WORST_SAMPLE = 2 * OUTPUT_BYTES + (OUTPUT_BYTES + 31) / 32 + 1;
  localparam integer LONGEST_OPEN = REPLY_ROOM - 2 * WORST_SAMPLE;
  localparam integer LAST = OUTPUT_BYTES - 1;
  localparam integer SETTLE_WAIT = SETTLE_CLOCKS - 1, PULSE_WAIT = PULSE_CLOCKS - 1;
  localparam [2:0] IDLE = 0, SETTLE = 1, COMPARE = 2, DATA = 3, TICK = 4, PULSE = 5;

  (* no_rw_check *) reg [7:0] expected[0:(1<<INDEX_BITS)-1];
  (* no_rw_check *) reg [7:0] reported[0:(1<<INDEX_BITS)-1];
  // The reported image is all zeros, whatever its RAM holds.
  reg fresh_q;

  reg [2:0] state_q;
  reg [WAIT_BITS-1:0] wait_q;
  // The byte in hand, and the next.
  reg [INDEX_BITS-1:0] index_q, ahead_q;
  reg [7:0] sample_q, expected_q, reported_q;

  // The list's last operation, which is rewritten as it grows. It is 0 if there is none.
  reg [7:0] operation_q;
  reg [ROOM_BITS-1:0] operation_at_q;
  reg [4:0] page_q;
  // That operation wrote the byte before the one in hand.
  reg adjacent_q;

  wire [10:0] expected_at = address_i - INPUT_BYTES[10:0];
  wire [10:0] address = {{11 - INDEX_BITS{1'b0}}, index_q};
  wire changed = sample_q != (fresh_q ? 8'd0 : reported_q);
  wire finished = state_q == DATA || (state_q == COMPARE && !changed);
  wire last = index_q == LAST[INDEX_BITS-1:0];
  wire fetch = finished ? !last : state_q == SETTLE && wait_q == 0;
  wire stop = !tick_i || mismatch_o || full_o;

  // What goes to the list on this clock, if anything.
  wire listing = state_q == COMPARE && changed;
  wire ticking = state_q == TICK && !stop;
  wire longer_write = listing && adjacent_q && operation_q[6:5] != 3;
  wire new_page = listing && !longer_write && address[10:5] != {1'b0, page_q};
  wire ticked_write = ticking && !operation_q[7] && operation_q[6:5] != 0;
  wire longer_run = ticking && operation_q[7:5] == 3'b100 && operation_q[4:0] != 31;
  wire amending = longer_write || ticked_write || longer_run;
  wire [7:0] value = state_q == DATA ? sample_q
                   : longer_write ? {1'b0, operation_q[6:5] + 2'd1, operation_q[4:0]}
                   : new_page ? {3'b000, address[9:5]}
                   : listing ? {3'b001, address[4:0]}
                   : ticked_write ? {1'b1, operation_q[6:0]}
                   : longer_run ? {3'b100, operation_q[4:0] + 5'd1}
                   : 8'h80;

  integer i;
  always @(posedge clk_i) begin
    for (i = 0; i < INPUT_BYTES; i = i + 1) if (write_i) if (address_i == i[10:0]) inputs_o[8*i+:8] <= data_i;
    if (reset_i) inputs_o <= 0;
  end

  always @(posedge clk_i) begin
    if (write_i && expected_at < OUTPUT_BYTES[10:0]) expected[expected_at[INDEX_BITS-1:0]] <= data_i;
    if (finished) reported[index_q] <= sample_q;
    if (fetch) begin
      sample_q   <= outputs_i[8*ahead_q+:8];
      expected_q <= expected[ahead_q];
      reported_q <= reported[ahead_q];
    end
  end

  always @(posedge clk_i) begin
    sampled_o <= 0;
    put_o     <= 0;
    if (listing || ticking || state_q == DATA) begin
      put_o      <= 1;
      put_data_o <= value;
      put_at_o   <= amending ? operation_at_q : length_o[ROOM_BITS-1:0];
      if (!amending) length_o <= length_o + 1'b1;
      if (!new_page && state_q != DATA) begin
        operation_q <= value;
        if (!amending) operation_at_q <= length_o[ROOM_BITS-1:0];
      end
    end
    if (fetch) begin
      index_q <= ahead_q;
      ahead_q <= ahead_q + 1'b1;
    end

    case (state_q)
      IDLE: begin
        if (greet_i) fresh_q <= 1;
        if (open_i) begin
          length_o    <= 0;
          ticks_o     <= 0;
          operation_q <= 0;
          page_q      <= 0;
        end
        if (sample_i) begin
          mismatch_o <= 0;
          // The count of ticks has room for eight times what a host may ask.
          full_o     <= length_o > LONGEST_OPEN[ROOM_BITS:0] || ticks_o[13];
          ahead_q    <= 0;
          adjacent_q <= 0;
          wait_q     <= SETTLE_WAIT[WAIT_BITS-1:0];
          sampling_o <= 1;
          state_q    <= SETTLE;
        end
      end

      SETTLE: begin
        wait_q <= wait_q - 1'b1;
        if (wait_q == 0) state_q <= COMPARE;
      end

      COMPARE: begin
        if (check_i && sample_q != expected_q) mismatch_o <= 1;
        if (!changed) begin
          adjacent_q <= 0;
          if (last) state_q <= TICK;
        end else if (new_page) page_q <= address[9:5];
        else state_q <= DATA;
      end

      DATA: begin
        adjacent_q <= 1;
        state_q    <= last ? TICK : COMPARE;
      end

      TICK: begin
        fresh_q    <= 0;
        sampling_o <= 0;
        if (stop) begin
          sampled_o <= 1;
          state_q   <= IDLE;
        end else begin
          ticks_o      <= ticks_o + 1'b1;
          router_clk_o <= 1;
          wait_q       <= PULSE_WAIT[WAIT_BITS-1:0];
          state_q      <= PULSE;
        end
      end

      default: begin
        wait_q <= wait_q - 1'b1;
        if (wait_q == 0) begin
          router_clk_o <= 0;
          sampled_o    <= 1;
          state_q      <= IDLE;
        end
      end
    endcase

    if (reset_i) begin
      state_q      <= IDLE;
      sampling_o   <= 0;
      router_clk_o <= 0;
    end
  end
endmodule
