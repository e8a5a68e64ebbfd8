// The eight flits of one input VC. Unlike flit_fifo, it takes a flit while full if another leaves at the same edge.
//
// Timing: the outputs are functions of the state alone. A flit pushed into an empty queue is at the front in the next
// cycle. pop_i must be low while empty_o. Reset is synchronous and overrides both.
module vc_fifo (
    input  wire        clk_i,
    input  wire        reset_i,
    input  wire        push_i,
    input  wire [21:0] flit_i,
    input  wire        pop_i,
    output wire [21:0] front_o,
    output wire        empty_o
);
  reg [21:0] flits_q[0:7];
  reg [3:0] read_q, write_q;  // The top bit counts laps

  wire full = (read_q ^ write_q) == 4'd8;
  wire pushes = push_i && (!full || pop_i);

  assign front_o = flits_q[read_q[2:0]];
  assign empty_o = read_q == write_q;

  always @(posedge clk_i) if (pushes) flits_q[write_q[2:0]] <= flit_i;

  always @(posedge clk_i)
    if (reset_i) begin
      read_q  <= 4'd0;
      write_q <= 4'd0;
    end else begin
      if (pushes) write_q <= write_q + 4'd1;
      if (pop_i) read_q <= read_q + 4'd1;
    end
endmodule
