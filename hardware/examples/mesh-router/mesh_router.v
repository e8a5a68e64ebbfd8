// A small wormhole router for a 2-D mesh, with valid/ready channels. It is the worked example of docs/own-design.md.
//
// Ports 0 to 4 are x+, x-, y+, y- and the local one. A flit is {tail, data}; the first of a packet has the
// destination's y in data[7:4] and its x in data[3:0]. Packets go along x, then along y.
//
// Timing: a header leaves two cycles after it enters, at the earliest. Every output follows from the state alone, and an
// offer stands until it is taken. Reset is synchronous and active low.
// Fairness: each output serves whole packets, round-robin over the inputs.
module mesh_router #(
    parameter DATA_BITS = 16
) (
    input wire       clk_i,
    input wire       rst_ni,
    input wire [3:0] x_i,
    input wire [3:0] y_i,

    input  wire [5*(DATA_BITS+1)-1:0] in_flit_i,
    input  wire [                4:0] in_valid_i,
    output wire [                4:0] in_ready_o,

    output wire [5*(DATA_BITS+1)-1:0] out_flit_o,
    output wire [                4:0] out_valid_o,
    input  wire [                4:0] out_ready_i
);
  localparam W = DATA_BITS + 1;

  wire [5*W-1:0] fronts;
  wire [24:0] requests;  // By input, then output
  wire [24:0] owners;  // By output, then input

  // The output that a header asks for, one-hot.
  function [4:0] route(input [3:0] x, input [3:0] y, input [3:0] own_x, input [3:0] own_y);
    route = x > own_x ? 5'b00001 : x < own_x ? 5'b00010 : y > own_y ? 5'b00100 : y < own_y ? 5'b01000 : 5'b10000;
  endfunction

  wire [4:0] waiting;

  genvar p;
  generate
    for (p = 0; p < 5; p = p + 1) begin : inputs
      reg [W-1:0] front_q, back_q;
      reg [1:0] count_q;
      wire [4:0] served_by = {owners[20+p], owners[15+p], owners[10+p], owners[5+p], owners[p]};
      wire push = in_valid_i[p] && in_ready_o[p];
      wire pop = waiting[p] && |(served_by & out_ready_i);

      assign in_ready_o[p] = count_q != 2'd2;
      assign waiting[p] = count_q != 2'd0;
      assign fronts[W*p+:W] = front_q;
      assign requests[5*p+:5] = waiting[p] && served_by == 5'b0 ? route(front_q[3:0], front_q[7:4], x_i, y_i) : 5'b0;

      always @(posedge clk_i) begin
        if (pop) front_q <= back_q;
        if (push && count_q == {1'b0, pop}) front_q <= in_flit_i[W*p+:W];
        if (push) back_q <= in_flit_i[W*p+:W];
        count_q <= rst_ni ? count_q + {1'b0, push} - {1'b0, pop} : 2'd0;
      end
    end

    for (p = 0; p < 5; p = p + 1) begin : outputs
      reg [4:0] owner_q, last_q;
      reg [W-1:0] flit;
      integer i;
      wire [4:0] asking = {requests[20+p], requests[15+p], requests[10+p], requests[5+p], requests[p]};
      wire [4:0] after_last = asking & ~(last_q | (last_q - 5'd1));
      wire [4:0] candidates = after_last != 5'b0 ? after_last : asking;
      wire [4:0] grant = candidates & -candidates;

      always @* begin
        flit = {W{1'b0}};
        for (i = 0; i < 5; i = i + 1) if (owner_q[i] && waiting[i]) flit = fronts[W*i+:W];
      end

      assign owners[5*p+:5] = owner_q;
      assign out_flit_o[W*p+:W] = flit;
      assign out_valid_o[p] = |(owner_q & waiting);

      always @(posedge clk_i)
        if (!rst_ni) {owner_q, last_q} <= 10'b0;
        else if (owner_q == 5'b0 && asking != 5'b0) {owner_q, last_q} <= {grant, grant};
        else if (out_valid_o[p] && out_ready_i[p] && flit[W-1]) owner_q <= 5'b0;
    end
  endgenerate
endmodule
