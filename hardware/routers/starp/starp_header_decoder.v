// The header decoder of one input (Lu, 7.4.2), with the latch that feeds the crossbar (7.5.2).
// A set of outputs has x+, x-, y+ and y- in bits 0 to 3, and the two SrIns in bits 4 and 5.
//
// Timing: the flit at the front of the input FIFO is decoded, granted and popped in one cycle, and is in the latch
// in the next. request_o depends on crosses_i, and pop_o on grant_i, in the same cycle.
module starp_header_decoder (
    input  wire        clk_i,
    input  wire        reset_i,
    input  wire [ 6:0] node_x_i,
    input  wire [ 6:0] node_y_i,
    input  wire        test_i,       // test_pair_i replaces the comparison of addresses
    input  wire [ 1:0] test_pair_i,  // {Ry, Rx}
    // The input FIFO
    input  wire [17:0] front_i,
    input  wire        empty_i,
    output wire        pop_o,
    // The arbiters
    output wire [ 4:0] request_o,    // Bit 4 asks for either SrIn
    input  wire [ 5:0] grant_i,
    // The crossbar
    output wire [17:0] latch_o,
    output wire [ 5:0] targets_o,    // Where the latched flit goes; none if the latch is empty
    input  wire        crosses_i,
    // The ports that the front flit or the latched one is bound for, so that they ask for the token early
    output wire [ 3:0] bound_o
);
  localparam [4:0] X_PLUS = 5'b00001, X_MINUS = 5'b00010, Y_PLUS = 5'b00100, Y_MINUS = 5'b01000, HOST = 5'b10000;

  reg [5:0] held_q, targets_q;
  reg [17:0] latch_q;

  // The outputs held give the state of figure 7.9: with SrIns alone it is multi-routing.
  wire idle = held_q == 6'b0;
  wire uni_routing = |held_q[3:0];

  wire head = front_i[17];
  wire tail = front_i[16];
  wire dy = front_i[15];
  wire dx = front_i[7];
  wire rx = test_i ? test_pair_i[0] : front_i[6:0] != node_x_i;
  wire ry = test_i ? test_pair_i[1] : front_i[14:8] != node_y_i;
  wire [4:0] wanted = rx ? (dx ? X_PLUS : X_MINUS) : ry ? (dy ? Y_PLUS : Y_MINUS) : HOST;

  wire routing_header = !empty_i && head && !uni_routing;
  wire follower = !empty_i && !routing_header && !idle;
  wire stray = !empty_i && !head && idle;

  wire has_room = targets_q == 6'b0 || crosses_i;
  wire moves = |grant_i || (follower && has_room);
  wire [5:0] held = held_q | grant_i;

  assign request_o = routing_header && has_room ? wanted : 5'b0;
  assign pop_o = moves || stray;
  assign latch_o = latch_q;
  assign targets_o = targets_q;
  assign bound_o = targets_q[3:0] | (routing_header ? wanted[3:0] : follower ? held_q[3:0] : 4'b0);

  always @(posedge clk_i) if (has_room) latch_q <= front_i;

  always @(posedge clk_i)
    if (reset_i) begin
      held_q    <= 6'b0;
      targets_q <= 6'b0;
    end else if (moves) begin
      held_q    <= tail ? 6'b0 : held;
      targets_q <= held;
    end else if (crosses_i) targets_q <= 6'b0;
endmodule
