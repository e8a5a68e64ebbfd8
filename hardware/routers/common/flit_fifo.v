// A first-in, first-out queue of DEPTH entries, for any DEPTH from 1.
//
// Timing: every output is a function of the state alone. An entry pushed in one cycle is at the front of an empty
// queue in the next. A push is ignored while full_o, even if an entry leaves in the same cycle, and a pop is ignored
// while empty_o. front_o means nothing while empty_o. Reset is synchronous and overrides both.
module flit_fifo #(
    parameter WIDTH = 8,
    parameter DEPTH = 2
) (
    input  wire             clk_i,
    input  wire             reset_i,
    input  wire             push_i,
    input  wire [WIDTH-1:0] data_i,
    input  wire             pop_i,
    output wire [WIDTH-1:0] front_o,
    output wire             empty_o,
    output wire             full_o
);
  localparam INDEX_BITS = DEPTH > 1 ? $clog2(DEPTH) : 1;
  localparam integer LAST = DEPTH - 1;

  reg [WIDTH-1:0] entries_q[0:DEPTH-1];
  reg [INDEX_BITS-1:0] read_q, write_q;
  // The two indices meet when the queue is empty and when it is full; the last change tells which.
  reg grew_q;

  function [INDEX_BITS-1:0] after(input [INDEX_BITS-1:0] index);
    after = index == LAST[INDEX_BITS-1:0] ? {INDEX_BITS{1'b0}} : index + 1'b1;
  endfunction

  assign front_o = entries_q[read_q];
  assign empty_o = read_q == write_q && !grew_q;
  assign full_o  = read_q == write_q && grew_q;

  wire pushes = push_i && !full_o;
  wire pops = pop_i && !empty_o;

  always @(posedge clk_i) if (pushes) entries_q[write_q] <= data_i;

  always @(posedge clk_i)
    if (reset_i) begin
      read_q  <= {INDEX_BITS{1'b0}};
      write_q <= {INDEX_BITS{1'b0}};
      grew_q  <= 1'b0;
    end else begin
      if (pushes) write_q <= after(write_q);
      if (pops) read_q <= after(read_q);
      if (pushes != pops) grew_q <= pushes;
    end
endmodule
