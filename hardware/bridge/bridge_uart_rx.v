// Receives 8N1 bytes. valid_o is high for one clock, from the middle of the stop bit; a byte without a stop bit
// is dropped. The next start bit is awaited from that moment, so a faster sender needs no gaps. Bits are sampled
// within one clock of their middle, which at 3 clocks a bit, the least, leaves 3.3% for the far baud rate.
module bridge_uart_rx #(
    parameter integer CLOCKS_PER_BIT = 12
) (
    input  wire       clk_i,
    input  wire       reset_i,
    input  wire       rx_i,
    output reg        valid_o,
    output reg  [7:0] data_o
);
  localparam integer BITS = $clog2(CLOCKS_PER_BIT);
  localparam integer WHOLE = CLOCKS_PER_BIT - 1;
  localparam integer HALF = (CLOCKS_PER_BIT - 1) / 2 - 1;
  localparam [3:0] START = 10, STOP = 1, IDLE = 0;

  reg early_q, line_q;
  reg [BITS-1:0] wait_q;
  reg [3:0] left_q;

  always @(posedge clk_i) begin
    early_q <= rx_i;
    line_q  <= early_q;
    valid_o <= 0;
    if (reset_i) begin
      early_q <= 1;
      line_q  <= 1;
      left_q  <= IDLE;
    end else if (left_q == IDLE) begin
      wait_q <= HALF[BITS-1:0];
      if (!line_q) left_q <= START;
    end else if (wait_q != 0) begin
      wait_q <= wait_q - 1'b1;
    end else begin
      wait_q <= WHOLE[BITS-1:0];
      left_q <= left_q == START && line_q ? IDLE : left_q - 1'b1;
      if (left_q == STOP) valid_o <= line_q;
      else data_o <= {line_q, data_o[7:1]};
    end
  end
endmodule
