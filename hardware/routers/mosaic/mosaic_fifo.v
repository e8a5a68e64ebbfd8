// An input's shift register of three symbols (2.3). It shows two, since the decrementer looks one ahead (1.2).
//
// Timing: every output is a function of the state alone. With ack_o high the symbol on data_i is taken, and is at the
// front of an empty register in the next cycle. Of a run of T only the first is stored, so an idle line fills nothing.
// pop_i must be low while empty_o. Reset is synchronous.
module mosaic_fifo #(
    parameter FLIT_BITS = 3
) (
    input  wire                 clk_i,
    input  wire                 reset_i,
    input  wire [FLIT_BITS-1:0] data_i,
    output wire                 ack_o,
    output wire [FLIT_BITS-1:0] front_o,
    output wire                 digit_behind_o,
    output wire                 empty_o,
    input  wire                 pop_i
);
  localparam CONTROL = FLIT_BITS - 1;

  reg [FLIT_BITS-1:0] first_q, second_q, third_q;
  reg [2:0] held_q;  // A bit for each place in use, the front lowest
  reg idle_q;  // The last symbol stored was T

  assign ack_o = !held_q[2];
  assign empty_o = !held_q[0];
  assign front_o = first_q;
  assign digit_behind_o = !second_q[CONTROL];

  wire tail = data_i[CONTROL] && &data_i[1:0];
  wire push = ack_o && !(tail && idle_q);
  wire [2:0] kept = pop_i ? held_q >> 1 : held_q;

  // Every free place copies the line; held_q says which of them count.
  always @(posedge clk_i) begin
    first_q  <= !kept[0] ? data_i : pop_i ? second_q : first_q;
    second_q <= !kept[1] ? data_i : pop_i ? third_q : second_q;
    third_q  <= !kept[2] ? data_i : third_q;
  end

  always @(posedge clk_i)
    if (reset_i) begin
      held_q <= 3'b000;
      idle_q <= 1'b1;
    end else begin
      held_q <= push ? {kept[1:0], 1'b1} : kept;
      if (push) idle_q <= tail;
    end
endmodule
