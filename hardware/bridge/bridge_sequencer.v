// Reads requests in their order, keeps the session, and runs a RUN's changes. It takes at most one byte a clock,
// and goes on to the next request while the last reply is being sent. Its commands are pulses of one clock.
module bridge_sequencer #(
    parameter integer REPLY_SLOTS = 16
) (
    input wire clk_i,
    input wire reset_i,

    input  wire       valid_i,
    input  wire       end_i,
    input  wire [7:0] data_i,
    output reg        take_o,

    // To the sampler.
    output reg         write_o,
    output reg  [10:0] address_o,
    output reg  [ 7:0] data_o,
    output reg         greet_o,
    output reg         open_o,
    output reg         sample_o,
    output reg         tick_o,
    output reg         check_o,
    input  wire        sampled_i,
    input  wire        mismatch_i,
    input  wire        full_i,

    // To the replier. store_o files the sampler's list as the reply to seq_o.
    output reg         store_o,
    output reg         reply_o,
    output reg  [ 3:0] kind_o,
    output reg  [ 6:0] seq_o,
    output reg         has_nonce_o,
    output reg  [31:0] nonce_o,
    input  wire        replying_i,
    input  wire        slot_in_use_i,

    output wire busy_o
);
  localparam [3:0] NONE = 0, HELLO = 1, PING = 2, RUN = 3, GREETING = 8, PONG = 9;
  localparam [3:0] DONE = 10, MISMATCH = 11, FULL = 12, REFUSED = 13, OUT_OF_ORDER = 14, NO_SESSION = 15;
  localparam [3:0] START = 0, TAG = 1, VALUE = 2, NONCE = 3, LENGTH = 4, DECIDE = 5, ACCEPT = 6;
  localparam [3:0] OPERATION = 7, DATA = 8, SAMPLE = 9, STORE = 10, SKIP = 11, REPLY = 12;
  localparam [6:0] SLOTS = REPLY_SLOTS[6:0];

  reg [3:0] state_q;
  reg [2:0] field_q;
  reg [3:0] request_q;
  reg [6:0] ack_q;
  reg resume_q;
  // Bytes left of a nonce or a write, and ticks left after this one.
  reg [1:0] bytes_q;
  reg [4:0] ticks_q;
  reg [4:0] page_q;

  reg session_q, halted_q;
  reg [6:0] next_q, stored_q;

  wire [6:0] age = next_q + ~seq_o;
  wire [6:0] unacknowledged = seq_o - ack_q;

  assign busy_o = state_q != TAG || reply_o;

  // The end mark stays in the queue until SKIP. The replier reads nonce_o, so a new one has to wait for it.
  always @* begin
    case (state_q)
      TAG, VALUE, LENGTH, OPERATION, DATA: take_o = !end_i;
      NONCE: take_o = !end_i && !replying_i;
      SKIP: take_o = 1;
      default: take_o = 0;
    endcase
  end

  always @(posedge clk_i) begin
    write_o  <= 0;
    greet_o  <= 0;
    open_o   <= 0;
    sample_o <= 0;
    store_o  <= 0;
    reply_o  <= 0;
    if (write_o) address_o <= address_o + 1'b1;

    case (state_q)
      START: begin
        request_q   <= NONE;
        kind_o      <= NONE;
        seq_o       <= 0;
        ack_q       <= 0;
        check_o     <= 0;
        resume_q    <= 0;
        has_nonce_o <= 0;
        page_q      <= 0;
        state_q     <= TAG;
      end

      TAG:
      if (valid_i) begin
        field_q <= data_i[5:3];
        bytes_q <= 3;
        if (end_i) state_q <= DECIDE;
        else
          case (data_i)
            8'h08, 8'h10, 8'h18, 8'h20, 8'h28: state_q <= VALUE;
            8'h35: state_q <= NONCE;
            8'h3A: state_q <= LENGTH;
            default: state_q <= SKIP;
          endcase
      end

      VALUE:
      if (valid_i) begin
        case (field_q)
          1: request_q <= data_i[6:4] == 0 ? data_i[3:0] : NONE;
          2: seq_o <= data_i[6:0];
          3: ack_q <= data_i[6:0];
          4: check_o <= data_i != 0;
          default: resume_q <= data_i != 0;
        endcase
        state_q <= end_i || data_i[7] ? SKIP : TAG;
      end

      NONCE:
      if (valid_i && !replying_i) begin
        nonce_o     <= {data_i, nonce_o[31:8]};
        has_nonce_o <= 1;
        bytes_q     <= bytes_q - 1'b1;
        if (end_i) state_q <= SKIP;
        else if (bytes_q == 0) state_q <= TAG;
      end

      // The changes run to the end of the message, so their length is not needed.
      LENGTH:
      if (valid_i) begin
        if (end_i) state_q <= SKIP;
        else if (!data_i[7]) state_q <= DECIDE;
      end

      DECIDE: begin
        state_q <= SKIP;
        case (request_q)
          HELLO: begin
            kind_o    <= GREETING;
            greet_o   <= 1;
            session_q <= 1;
            halted_q  <= 0;
            next_q    <= 0;
            stored_q  <= 0;
          end
          PING: kind_o <= PONG;
          RUN:
          if (!session_q) kind_o <= NO_SESSION;
          // Any kind of stored reply will do: the replier looks the real one up.
          else if (age < stored_q) kind_o <= DONE;
          else if (seq_o != next_q || unacknowledged >= SLOTS) kind_o <= OUT_OF_ORDER;
          else state_q <= ACCEPT;
          default: ;
        endcase
      end

      ACCEPT:
      if (!slot_in_use_i) begin
        open_o <= 1;
        next_q <= next_q + 1'b1;
        if (stored_q != SLOTS) stored_q <= stored_q + 1'b1;
        kind_o  <= REFUSED;
        state_q <= halted_q && !resume_q ? STORE : OPERATION;
      end

      OPERATION:
      if (valid_i) begin
        address_o <= {1'b0, page_q, data_i[4:0]};
        bytes_q   <= data_i[6:5];
        tick_o    <= data_i[7] && !end_i;
        ticks_q   <= data_i[6:5] == 0 ? data_i[4:0] : 5'd0;
        if (end_i || data_i[7:5] == 3'b100) begin
          sample_o <= 1;
          state_q  <= SAMPLE;
        end else if (data_i[6:5] != 0) state_q <= DATA;
        else page_q <= data_i[4:0];
      end

      DATA:
      if (valid_i) begin
        write_o <= !end_i;
        data_o  <= data_i;
        bytes_q <= bytes_q - 1'b1;
        if (end_i) state_q <= OPERATION;
        else if (bytes_q == 1) begin
          sample_o <= tick_o;
          state_q  <= tick_o ? SAMPLE : OPERATION;
        end
      end

      SAMPLE:
      if (sampled_i) begin
        ticks_q <= ticks_q - 1'b1;
        kind_o  <= !tick_o ? DONE : mismatch_i ? MISMATCH : FULL;
        if (!tick_o || mismatch_i || full_i) state_q <= STORE;
        else if (ticks_q == 0) state_q <= OPERATION;
        else sample_o <= 1;
      end

      STORE: begin
        store_o  <= 1;
        halted_q <= kind_o != DONE;
        state_q  <= SKIP;
      end

      SKIP: if (valid_i && end_i) state_q <= kind_o == NONE ? START : REPLY;

      default:
      if (!replying_i) begin
        reply_o <= 1;
        state_q <= START;
      end
    endcase

    if (reset_i) begin
      state_q   <= START;
      session_q <= 0;
    end
  end
endmodule
