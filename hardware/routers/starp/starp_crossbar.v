// The fully connected 5 x 6 crossbar (Lu, 7.4.3). The arbiters see to it that no two latches share a target.
//
// Timing: combinational. A flit crosses to all of its targets at once, or waits while any of them is full.
module starp_crossbar (
    input  wire [5*18-1:0] latches_i,
    input  wire [ 5*6-1:0] targets_i,  // A set of outputs for each input
    input  wire [     5:0] full_i,
    output reg  [     4:0] crosses_o,
    output reg  [6*18-1:0] flits_o,
    output reg  [     5:0] push_o
);
  integer i, o;

  always @* begin
    flits_o = {6 * 18{1'b0}};
    push_o  = 6'b0;
    for (i = 0; i < 5; i = i + 1) begin
      crosses_o[i] = |targets_i[6*i+:6] && !(|(targets_i[6*i+:6] & full_i));
      for (o = 0; o < 6; o = o + 1) begin
        flits_o[18*o+:18] = flits_o[18*o+:18] | (latches_i[18*i+:18] & {18{targets_i[6*i+o]}});
        push_o[o] = push_o[o] || (targets_i[6*i+o] && crosses_o[i]);
      end
    end
  end
endmodule
