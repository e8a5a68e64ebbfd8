// Puts flags, escapes and the CRC around messages. A message is its bytes, then one entry with end_i. An entry
// must stay until take_o. A byte leaves on a clock with valid_o and ready_i, at most one in 10 clocks.
module bridge_framer (
    input  wire       clk_i,
    input  wire       reset_i,
    input  wire       valid_i,
    input  wire       end_i,
    input  wire [7:0] data_i,
    output reg        take_o,
    output reg        valid_o,
    output reg  [7:0] data_o,
    input  wire       ready_i
);
  localparam [7:0] FLAG = 8'h7E, ESCAPE = 8'h7D, FLIP = 8'h20;
  // 4 to 7 are the CRC's bytes.
  localparam [3:0] OPEN = 0, BODY = 1, CRC = 4, CLOSE = 8;

  reg [3:0] state_q;
  reg escaped_q;
  wire adding;
  wire [31:0] crc;
  wire [7:0] plain = state_q == BODY ? data_i : ~crc[8*state_q[1:0]+:8];

  bridge_crc sum (
      .clk_i(clk_i),
      .clear_i(state_q == OPEN),
      .add_i(take_o && !end_i),
      .data_i(data_i),
      .busy_o(adding),
      .crc_o(crc)
  );

  always @(posedge clk_i) begin
    take_o <= 0;
    if (reset_i) begin
      state_q   <= OPEN;
      escaped_q <= 0;
      valid_o   <= 0;
    end else if (valid_o) begin
      valid_o <= !ready_i;
    end else if (state_q == OPEN) begin
      if (valid_i && !take_o) begin
        valid_o <= 1;
        data_o  <= FLAG;
        state_q <= BODY;
      end
    end else if (state_q == CLOSE) begin
      valid_o <= 1;
      data_o  <= FLAG;
      take_o  <= 1;
      state_q <= OPEN;
    end else if (state_q == BODY && end_i) begin
      if (valid_i) state_q <= CRC;
    end else if (valid_i && !adding) begin
      valid_o <= 1;
      if (!escaped_q && (plain == FLAG || plain == ESCAPE)) begin
        data_o    <= ESCAPE;
        escaped_q <= 1;
      end else begin
        data_o    <= escaped_q ? plain ^ FLIP : plain;
        escaped_q <= 0;
        if (state_q == BODY) take_o <= 1;
        else state_q <= state_q + 1'b1;
      end
    end
  end
endmodule
