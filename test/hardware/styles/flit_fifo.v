// A FIFO of four words. The caller pushes only with room or a credit, and pops only while a word waits.
//
// FAULT 3 never frees the slot of every 16th word, so that in the end there is no room and no credit.
// FAULT 4 claims four slots but has three, so that a fourth word overwrites the oldest.
module flit_fifo #(
    parameter integer WIDTH = 16,
    parameter integer FAULT = 0
) (
    input  wire             clk_i,
    input  wire             rst_ni,
    input  wire             push_i,
    input  wire [WIDTH-1:0] word_i,
    output wire             room_o,
    output wire             waiting_o,
    output wire [WIDTH-1:0] front_o,
    input  wire             pop_i,
    output wire             freed_o
);
  reg [WIDTH-1:0] words_q[0:3];
  reg [1:0] write_q, read_q;
  reg [2:0] count_q, claimed_q;
  reg [3:0] pops_q;

  function [1:0] after(input [1:0] slot);
    after = FAULT == 4 && slot == 2'd2 ? 2'd0 : slot + 2'd1;
  endfunction

  assign room_o = claimed_q < 3'd4;
  assign waiting_o = count_q != 3'd0;
  assign front_o = waiting_o ? words_q[read_q] : {WIDTH{1'b0}};
  assign freed_o = pop_i && !(FAULT == 3 && &pops_q);

  always @(posedge clk_i)
    if (!rst_ni) {write_q, read_q, count_q, claimed_q, pops_q} <= 14'b0;
    else begin
      if (push_i) words_q[write_q] <= word_i;
      if (push_i) write_q <= after(write_q);
      if (pop_i) {read_q, pops_q} <= {after(read_q), pops_q + 4'd1};
      count_q   <= count_q + {2'b0, push_i} - {2'b0, pop_i};
      claimed_q <= claimed_q + {2'b0, push_i} - {2'b0, freed_o};
    end
endmodule
