// The register of zlib's CRC-32, a bit a clock. busy_o is high for the 8 clocks after add_i, and then crc_o holds
// the result. clear_i wins over add_i.
module bridge_crc (
    input  wire        clk_i,
    input  wire        clear_i,
    input  wire        add_i,
    input  wire [ 7:0] data_i,
    output wire        busy_o,
    output reg  [31:0] crc_o
);
  localparam [31:0] POLYNOMIAL = 32'hEDB88320;

  // The bits still to add, below a 1 that marks their end.
  reg [8:0] shift_q;

  assign busy_o = shift_q[8:1] != 0;

  always @(posedge clk_i) begin
    if (clear_i) begin
      crc_o   <= 32'hFFFFFFFF;
      shift_q <= 0;
    end else if (add_i) begin
      shift_q <= {1'b1, data_i};
    end else if (busy_o) begin
      crc_o   <= (crc_o >> 1) ^ (crc_o[0] != shift_q[0] ? POLYNOMIAL : 32'd0);
      shift_q <= shift_q >> 1;
    end
  end
endmodule
