// Mends one wrong bit of a flit at its destination (Scott and Thorson, 9).
//
// Timing: combinational.
module t3e_corrector (
    input  wire [77:0] entry_i,  // The flit under its check bits
    output wire [69:0] flit_o
);
  wire [7:0] afresh;
  t3e_check_bits check_bits (
      .flit_i (entry_i[69:0]),
      .check_o(afresh)
  );

  // A syndrome of 0, or above 70, shifts the bit out.
  wire [7:0] syndrome = afresh ^ entry_i[77:70];
  wire [6:0] wrong = syndrome[6:0] - 7'd1;
  assign flit_o = entry_i[69:0] ^ {69'b0, syndrome[7]} << wrong;
endmodule
