// Sends 8N1 bytes. It takes data_i on a clock with valid_i and ready_o. ready_o rises in the last clock of the
// stop bit, so bytes can follow without a gap.
module bridge_uart_tx #(
    parameter integer CLOCKS_PER_BIT = 12
) (
    input  wire       clk_i,
    input  wire       reset_i,
    input  wire       valid_i,
    input  wire [7:0] data_i,
    output wire       ready_o,
    output reg        tx_o = 1
);
  localparam integer BITS = $clog2(CLOCKS_PER_BIT);
  localparam integer WHOLE = CLOCKS_PER_BIT - 1;

  // The bits still to send, of which the stop bit is the highest that is set.
  reg [8:0] shift_q;
  reg [BITS-1:0] wait_q;

  assign ready_o = wait_q == 0 && shift_q == 0;

  always @(posedge clk_i) begin
    if (reset_i) begin
      tx_o    <= 1;
      shift_q <= 0;
      wait_q  <= 0;
    end else if (wait_q != 0) begin
      wait_q <= wait_q - 1'b1;
    end else if (shift_q != 0) begin
      tx_o    <= shift_q[0];
      shift_q <= shift_q >> 1;
      wait_q  <= WHOLE[BITS-1:0];
    end else if (valid_i) begin
      tx_o    <= 0;
      shift_q <= {1'b1, data_i};
      wait_q  <= WHOLE[BITS-1:0];
    end
  end
endmodule
