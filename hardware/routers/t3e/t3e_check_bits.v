// The check bits of a flit: its parity, above the xor of i + 1 over every set bit i.
//
// Timing: combinational.
module t3e_check_bits (
    input  wire [69:0] flit_i,
    output wire [ 7:0] check_o
);
  // The bits of a flit that count towards one check bit.
  function [69:0] covered_by(input integer check);
    integer i;
    for (i = 0; i < 70; i = i + 1) covered_by[i] = check == 7 || ((i + 1) >> check) % 2 == 1;
  endfunction

  genvar n;
  generate
    for (n = 0; n < 8; n = n + 1) begin : bits
      localparam [69:0] COVERED = covered_by(n);
      assign check_o[n] = ^(flit_i & COVERED);
    end
  endgenerate
endmodule
