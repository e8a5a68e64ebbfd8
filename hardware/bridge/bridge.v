// The board's side of docs/board-protocol.md: a UART on one side, and a router's pin images and clock on the other.
// Everything runs on clk_i, reset_i is synchronous, and every output is a register. bridge_sampler.v gives the
// timing of the router's side.
module bridge #(
    // Together at most 1,024.
    parameter integer INPUT_BYTES = 18,
    parameter integer OUTPUT_BYTES = 19,
    // For the greeting: the hash of the pin layout, and the router's name of up to 127 bytes.
    parameter [31:0] LAYOUT = 32'h0,
    parameter integer CHIP_BYTES = 6,
    parameter [8*CHIP_BYTES-1:0] CHIP = "router",
    // At least 3.
    parameter integer CLOCKS_PER_BIT = 12,
    // Both at least 1.
    parameter integer SETTLE_CLOCKS = 2,
    parameter integer PULSE_CLOCKS = 1,
    // Powers of two, within the protocol's limits. REPLY_ROOM is from 128 to 8,192.
    parameter integer REQUEST_ROOM = 4096,
    parameter integer REPLY_ROOM = 512,
    parameter integer REPLY_SLOTS = 16,
    // For the greeting: the hashes of the router's options. 0 says nothing.
    parameter [31:0] BEHAVIOUR_OPTIONS = 32'h0,
    parameter [31:0] ALL_OPTIONS = 32'h0
) (
    input  wire clk_i,
    input  wire reset_i,
    input  wire rx_i,
    output wire tx_o,
    // A good request is being worked on or answered. It rises within a byte's time of the request's last flag.
    output reg  busy_o,

    // outputs_i matters only while this is high.
    output wire                      sampling_o,
    output wire                      router_clk_o,
    output wire [ 8*INPUT_BYTES-1:0] inputs_o,
    input  wire [8*OUTPUT_BYTES-1:0] outputs_i
);
  localparam integer ROOM_BITS = $clog2(REPLY_ROOM);

  wire rx_valid, request_valid, request_end, request_take;
  wire [7:0] rx_data, request_data;

  wire write, greet, open, sample, tick, check, sampled, mismatch, full, working;
  wire [10:0] address;
  wire [7:0] write_data;

  wire put, store, reply, has_nonce, replying, slot_in_use;
  wire [ROOM_BITS-1:0] put_at;
  wire [7:0] put_data;
  wire [ROOM_BITS:0] length;
  wire [13:0] ticks;
  wire [3:0] kind;
  wire [6:0] seq;
  wire [31:0] nonce;

  wire reply_valid, reply_end, reply_take, tx_valid, tx_ready;
  wire [7:0] reply_data, tx_data;

  always @(posedge clk_i) busy_o <= request_valid || working || replying || tx_valid || !tx_ready;

  bridge_uart_rx #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) receiver (
      .clk_i(clk_i), .reset_i(reset_i), .rx_i(rx_i),
      .valid_o(rx_valid), .data_o(rx_data)
  );

  bridge_deframer #(.ROOM(REQUEST_ROOM)) deframer (
      .clk_i(clk_i), .reset_i(reset_i),
      .valid_i(rx_valid), .data_i(rx_data),
      .valid_o(request_valid), .end_o(request_end), .data_o(request_data), .take_i(request_take)
  );

  bridge_sequencer #(.REPLY_SLOTS(REPLY_SLOTS)) sequencer (
      .clk_i(clk_i), .reset_i(reset_i),
      .valid_i(request_valid), .end_i(request_end), .data_i(request_data), .take_o(request_take),
      .write_o(write), .address_o(address), .data_o(write_data),
      .greet_o(greet), .open_o(open), .sample_o(sample), .tick_o(tick), .check_o(check),
      .sampled_i(sampled), .mismatch_i(mismatch), .full_i(full),
      .store_o(store), .reply_o(reply), .kind_o(kind), .seq_o(seq), .has_nonce_o(has_nonce), .nonce_o(nonce),
      .replying_i(replying), .slot_in_use_i(slot_in_use),
      .busy_o(working)
  );

  bridge_sampler #(
      .INPUT_BYTES(INPUT_BYTES), .OUTPUT_BYTES(OUTPUT_BYTES), .REPLY_ROOM(REPLY_ROOM),
      .SETTLE_CLOCKS(SETTLE_CLOCKS), .PULSE_CLOCKS(PULSE_CLOCKS)
  ) sampler (
      .clk_i(clk_i), .reset_i(reset_i),
      .write_i(write), .address_i(address), .data_i(write_data),
      .greet_i(greet), .open_i(open), .sample_i(sample), .tick_i(tick), .check_i(check),
      .sampled_o(sampled), .mismatch_o(mismatch), .full_o(full),
      .put_o(put), .put_at_o(put_at), .put_data_o(put_data), .length_o(length), .ticks_o(ticks),
      .sampling_o(sampling_o), .router_clk_o(router_clk_o), .inputs_o(inputs_o), .outputs_i(outputs_i)
  );

  bridge_replier #(
      .LAYOUT(LAYOUT), .CHIP_BYTES(CHIP_BYTES), .CHIP(CHIP),
      .BEHAVIOUR_OPTIONS(BEHAVIOUR_OPTIONS), .ALL_OPTIONS(ALL_OPTIONS),
      .REQUEST_ROOM(REQUEST_ROOM), .REPLY_ROOM(REPLY_ROOM), .REPLY_SLOTS(REPLY_SLOTS)
  ) replier (
      .clk_i(clk_i), .reset_i(reset_i),
      .put_i(put), .put_at_i(put_at), .put_data_i(put_data), .store_i(store), .length_i(length), .ticks_i(ticks),
      .reply_i(reply), .kind_i(kind), .seq_i(seq), .has_nonce_i(has_nonce), .nonce_i(nonce),
      .busy_o(replying), .slot_in_use_o(slot_in_use),
      .valid_o(reply_valid), .end_o(reply_end), .data_o(reply_data), .take_i(reply_take)
  );

  bridge_framer framer (
      .clk_i(clk_i), .reset_i(reset_i),
      .valid_i(reply_valid), .end_i(reply_end), .data_i(reply_data), .take_o(reply_take),
      .valid_o(tx_valid), .data_o(tx_data), .ready_i(tx_ready)
  );

  bridge_uart_tx #(.CLOCKS_PER_BIT(CLOCKS_PER_BIT)) transmitter (
      .clk_i(clk_i), .reset_i(reset_i),
      .valid_i(tx_valid), .data_i(tx_data), .ready_o(tx_ready),
      .tx_o(tx_o)
  );
endmodule
