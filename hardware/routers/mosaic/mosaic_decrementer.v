// The decrementer and leading-zero generator (1.2). It sits on an input, as on the chip (2.3).
//
// Timing: data_o follows front_i in the same cycle. start_i begins a borrow, which runs through the offset's zeros
// as pop_i removes them, and ends with the first other symbol. Reset is synchronous.
module mosaic_decrementer #(
    parameter FLIT_BITS = 3
) (
    input  wire                 clk_i,
    input  wire                 reset_i,
    input  wire                 start_i,
    input  wire [FLIT_BITS-1:0] front_i,
    input  wire                 digit_behind_i,
    input  wire                 pop_i,
    output wire [FLIT_BITS-1:0] data_o
);
  localparam CONTROL = FLIT_BITS - 1;

  reg borrow_q;

  wire [CONTROL-1:0] less = front_i[CONTROL-1:0] - 1'b1;
  wire leading_zero = front_i == 1 && !digit_behind_i;
  assign data_o = borrow_q && !front_i[CONTROL] ? {leading_zero, less} : front_i;

  always @(posedge clk_i)
    if (reset_i) borrow_q <= 1'b0;
    else if (start_i) borrow_q <= 1'b1;
    else if (pop_i && front_i != 0) borrow_q <= 1'b0;
endmodule
