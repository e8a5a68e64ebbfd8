// The function "select" (Mudawwar, 3.1): of a route's ways, the one with the most usable buffers.
//
// Timing: combinational. The outputs are 0 if no way has a usable buffer.
// Fairness: none. Of equals the lowest way is chosen.
module mway_selection #(
    parameter BUFFERS = 4,
    parameter WAYS = 8
) (
    input  wire [      3*WAYS-1:0] route_i,    // By class, then way
    input  wire [   3*BUFFERS-1:0] classes_i,  // By class, then buffer
    input  wire [WAYS*BUFFERS-1:0] free_i,
    output reg  [             4:0] way_o,
    output reg  [             2:0] class_o
);
  localparam [BUFFERS-1:0] ONE = 1;

  function [BUFFERS-1:0] members(input [2:0] given, input [3*BUFFERS-1:0] classes);
    integer i;
    begin
      members = {BUFFERS{1'b0}};
      for (i = 0; i < 3; i = i + 1) if (given[i]) members = members | classes[BUFFERS*i+:BUFFERS];
    end
  endfunction

  // As many low bits as there are set bits. Such counts compare without a carry chain.
  function [BUFFERS-1:0] tally(input [BUFFERS-1:0] bits);
    integer i;
    begin
      tally = {BUFFERS{1'b0}};
      for (i = 0; i < BUFFERS; i = i + 1) if (bits[i]) tally = tally << 1 | ONE;
    end
  endfunction

  reg [2:0] given;
  reg [BUFFERS-1:0] usable, most;

  always @* begin : choose
    integer w;
    way_o = 5'd0;
    class_o = 3'd0;
    most = {BUFFERS{1'b0}};
    for (w = 0; w < WAYS; w = w + 1) begin
      given  = {route_i[2*WAYS+w], route_i[WAYS+w], route_i[w]};
      usable = tally(free_i[BUFFERS*w+:BUFFERS] & members(given, classes_i));
      if ((usable & ~most) != 0) begin
        way_o   = w[4:0];
        class_o = given;
      end
      most = most | usable;
    end
  end
endmodule
