// Finds the good frames in the received bytes, which come at least 10 clocks apart, and queues their messages.
// A message is offered only once its CRC has passed: its bytes, then one entry with end_o. An entry is taken on a
// clock with valid_o and take_i. A frame that finds the queue full is dropped whole.
module bridge_deframer #(
    // A power of two.
    parameter integer ROOM = 4096
) (
    input  wire       clk_i,
    input  wire       reset_i,
    input  wire       valid_i,
    input  wire [7:0] data_i,
    output reg        valid_o,
    output wire       end_o,
    output wire [7:0] data_o,
    input  wire       take_i
);
  localparam integer BITS = $clog2(ROOM);
  localparam [7:0] FLAG = 8'h7E, ESCAPE = 8'h7D;
  localparam [31:0] RESIDUE = 32'hDEBB20E3;
  localparam [2:0] SHORTEST = 5;
  localparam [BITS-1:0] CRC_BYTES = 4;

  (* no_rw_check *) reg [8:0] queue[0:ROOM-1];
  reg [8:0] entry_q;
  // Good messages lie from read_q to good_q, and the frame so far from there to write_q.
  reg [BITS-1:0] read_q, good_q, write_q;
  reg [2:0] length_q;
  reg escaped_q, overrun_q;
  wire adding;
  wire [31:0] crc;

  wire flag = valid_i && data_i == FLAG;
  wire content = valid_i && !flag && (escaped_q || data_i != ESCAPE);
  wire [7:0] plain = data_i ^ {2'b0, escaped_q, 5'b0};
  wire good = flag && !adding && crc == RESIDUE && length_q == SHORTEST && !escaped_q && !overrun_q;
  // The end mark takes the place of the CRC's first byte.
  wire [BITS-1:0] place = flag ? write_q - CRC_BYTES : write_q;
  wire [BITS-1:0] after = place + 1'b1;
  wire fetch = read_q != good_q && (!valid_o || take_i);

  bridge_crc check (
      .clk_i(clk_i),
      .clear_i(reset_i || flag),
      .add_i(content),
      .data_i(plain),
      .busy_o(adding),
      .crc_o(crc)
  );

  assign {end_o, data_o} = entry_q;

  always @(posedge clk_i) begin
    if (good || content) queue[place] <= {flag, plain};
    if (fetch) entry_q <= queue[read_q];
  end

  always @(posedge clk_i) begin
    if (valid_i) escaped_q <= !flag && !content;
    if (content) begin
      if (length_q != SHORTEST) length_q <= length_q + 1'b1;
      if (after == read_q) overrun_q <= 1;
      else write_q <= after;
    end
    if (flag) begin
      length_q  <= 0;
      overrun_q <= 0;
      write_q   <= good ? after : good_q;
      if (good) good_q <= after;
    end

    if (fetch) read_q <= read_q + 1'b1;
    valid_o <= fetch || (valid_o && !take_i);

    if (reset_i) begin
      read_q    <= 0;
      good_q    <= 0;
      write_q   <= 0;
      length_q  <= 0;
      escaped_q <= 0;
      overrun_q <= 0;
      valid_o   <= 0;
    end
  end
endmodule
