// Stores the replies to RUNs, and spells out one reply at a time: its bytes, then one entry with end_o. reply_i
// starts one, and may come only while busy_o is low. The samples' RAM has one port, so that it fits the UP5K's
// SPRAM. A put_i wins over a read, which gets its turn between two samples at the latest.
module bridge_replier #(
    parameter [31:0] LAYOUT = 32'h0,
    parameter integer CHIP_BYTES = 6,
    parameter [8*CHIP_BYTES-1:0] CHIP = "router",
    parameter integer REQUEST_ROOM = 4096,
    parameter integer REPLY_ROOM = 512,
    parameter integer REPLY_SLOTS = 16,
    parameter [31:0] BEHAVIOUR_OPTIONS = 32'h0,
    parameter [31:0] ALL_OPTIONS = 32'h0
) (
    input wire clk_i,
    input wire reset_i,

    // These go to the slot of seq_i.
    input wire                          put_i,
    input wire [$clog2(REPLY_ROOM)-1:0] put_at_i,
    input wire [                   7:0] put_data_i,
    input wire                          store_i,
    input wire [  $clog2(REPLY_ROOM):0] length_i,
    input wire [                  13:0] ticks_i,

    input  wire        reply_i,
    input  wire [ 3:0] kind_i,
    input  wire [ 6:0] seq_i,
    input  wire        has_nonce_i,
    // Must stand while busy_o.
    input  wire [31:0] nonce_i,
    output wire        busy_o,
    // The reply being sent may come from the slot of seq_i.
    output wire        slot_in_use_o,

    output reg        valid_o,
    output reg        end_o,
    output reg  [7:0] data_o,
    input  wire       take_i
);
  localparam integer ROOM_BITS = $clog2(REPLY_ROOM);
  localparam integer SLOT_BITS = REPLY_SLOTS > 1 ? $clog2(REPLY_SLOTS) : 1;
  localparam integer SLOT_MASK = REPLY_SLOTS - 1;
  localparam [3:0] GREETING = 8, DONE = 10, REFUSED = 13;

  // The greeting's constant fields, first byte highest. Varints are padded to a fixed size. The options come
  // first, so that they can be cut off where there is nothing to say.
  localparam integer FIELD_BYTES = 28 + CHIP_BYTES;
  localparam integer FIXED_BYTES = (BEHAVIOUR_OPTIONS | ALL_OPTIONS) != 0 ? FIELD_BYTES : FIELD_BYTES - 10;
  localparam [8*FIELD_BYTES-1:0] FIELDS = {
    {8'h6d, BEHAVIOUR_OPTIONS[7:0], BEHAVIOUR_OPTIONS[15:8], BEHAVIOUR_OPTIONS[23:16], BEHAVIOUR_OPTIONS[31:24]},
    {8'h75, ALL_OPTIONS[7:0], ALL_OPTIONS[15:8], ALL_OPTIONS[23:16], ALL_OPTIONS[31:24]},
    {8'h28, 8'd1},
    {8'h45, LAYOUT[7:0], LAYOUT[15:8], LAYOUT[23:16], LAYOUT[31:24]},
    {8'h48, 1'b1, REQUEST_ROOM[6:0], 1'b1, REQUEST_ROOM[13:7], 1'b0, REQUEST_ROOM[20:14]},
    {8'h50, 1'b1, REPLY_ROOM[6:0], 1'b0, REPLY_ROOM[13:7]},
    {8'h58, REPLY_SLOTS[7:0]},
    {8'h62, CHIP_BYTES[7:0], CHIP}
  };
  localparam [8*FIXED_BYTES-1:0] FIXED = FIELDS[8*FIXED_BYTES-1:0];
  localparam integer FIXED_BITS = $clog2(FIXED_BYTES);
  localparam integer FIRST_FIXED = FIXED_BYTES - 1;

  // A field takes one step for each of its bytes.
  localparam [4:0] KIND = 0, SEQ = 2, TICKS = 4, LENGTH = 7, FETCH = 10, SAMPLE = 11;
  localparam [4:0] NONCE = 15, CONSTANTS = 20, FINISH = 21, IDLE = 22;

`ifdef FLITRIG_SPRAM
  (* ram_style = "huge" *)
`endif
  reg [7:0] samples[0:(1<<(SLOT_BITS+ROOM_BITS))-1];
  (* no_rw_check *) reg [ROOM_BITS+18:0] summaries[0:(1<<SLOT_BITS)-1];
  reg [7:0] sample_q;
  reg [ROOM_BITS+18:0] summary_q;

  reg [4:0] step_q;
  reg [3:0] kind_q;
  reg [6:0] seq_q;
  reg has_nonce_q;
  reg [ROOM_BITS:0] sent_q;
  reg [FIXED_BITS-1:0] fixed_q;

  wire [SLOT_BITS-1:0] slot_in = seq_i[SLOT_BITS-1:0] & SLOT_MASK[SLOT_BITS-1:0];
  wire [SLOT_BITS-1:0] slot_out = seq_q[SLOT_BITS-1:0] & SLOT_MASK[SLOT_BITS-1:0];
  wire [SLOT_BITS+ROOM_BITS-1:0] place = put_i ? {slot_in, put_at_i} : {slot_out, sent_q[ROOM_BITS-1:0]};

  wire stored = kind_q >= DONE && kind_q <= REFUSED;
  wire [3:0] stored_kind = summary_q[3:0];
  wire [13:0] ticks = summary_q[17:4];
  wire [ROOM_BITS:0] length = summary_q[ROOM_BITS+18:18];
  wire [6:0] length_high = {{13 - ROOM_BITS{1'b0}}, length[ROOM_BITS:7]};

  assign busy_o = step_q != IDLE || valid_o;
  assign slot_in_use_o = step_q != IDLE && slot_in == slot_out;

  always @(posedge clk_i) begin
    if (put_i) samples[place] <= put_data_i;
    else sample_q <= samples[place];
  end

  always @(posedge clk_i) begin
    if (store_i) summaries[slot_in] <= {length_i, ticks_i, kind_i};
    if (reply_i) summary_q <= summaries[slot_in];
  end

  always @(posedge clk_i) begin
    if (reset_i) begin
      step_q  <= IDLE;
      valid_o <= 0;
    end else if (valid_o) begin
      valid_o <= !take_i;
    end else if (step_q == IDLE) begin
      if (reply_i) begin
        kind_q      <= kind_i;
        seq_q       <= seq_i;
        has_nonce_q <= has_nonce_i;
        sent_q      <= 0;
        fixed_q     <= FIRST_FIXED[FIXED_BITS-1:0];
        step_q      <= KIND;
      end
    end else if (step_q == FETCH) begin
      if (sent_q == length) step_q <= FINISH;
      else if (!put_i) step_q <= SAMPLE;
    end else begin
      valid_o <= 1;
      end_o   <= step_q == FINISH;
      step_q  <= step_q + 1'b1;
      case (step_q)
        KIND: data_o <= 8'h08;
        KIND + 5'd1: data_o <= {4'd0, stored ? stored_kind : kind_q};
        SEQ: data_o <= 8'h10;
        SEQ + 5'd1: begin
          data_o <= {1'b0, seq_q};
          if (kind_q == GREETING) step_q <= has_nonce_q ? NONCE : CONSTANTS;
          else if (!stored) step_q <= FINISH;
        end
        TICKS: data_o <= 8'h18;
        TICKS + 5'd1: data_o <= {1'b1, ticks[6:0]};
        TICKS + 5'd2: data_o <= {1'b0, ticks[13:7]};
        LENGTH: data_o <= 8'h22;
        LENGTH + 5'd1: data_o <= {1'b1, length[6:0]};
        LENGTH + 5'd2: data_o <= {1'b0, length_high};
        SAMPLE: begin
          data_o <= sample_q;
          sent_q <= sent_q + 1'b1;
          step_q <= FETCH;
        end
        NONCE: data_o <= 8'h35;
        NONCE + 5'd1: data_o <= nonce_i[7:0];
        NONCE + 5'd2: data_o <= nonce_i[15:8];
        NONCE + 5'd3: data_o <= nonce_i[23:16];
        NONCE + 5'd4: data_o <= nonce_i[31:24];
        CONSTANTS: begin
          data_o  <= FIXED[8*fixed_q+:8];
          fixed_q <= fixed_q - 1'b1;
          if (fixed_q != 0) step_q <= CONSTANTS;
        end
        default: ;
      endcase
    end
  end
endmodule
