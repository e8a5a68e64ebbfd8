// The status of one buffer (Mudawwar, 3.3 and Figure 6). Its flits are in the memory of its set.
//
// Timing: push_i comes only at first edges and with room_o, and pop_i only at second edges. requests_o counts the flit
// that is being pushed; ready_o and front_o already reckon with pop_i. Reset is synchronous.
module mway_buffer #(
    parameter DEPTH = 2,
    parameter INDEX_BITS = 1,
    parameter WAYS = 8
) (
    input wire clk_i,
    input wire reset_i,

    // The flit on the channel that the buffer takes from.
    input  wire                  head_i,
    input  wire                  tail_i,
    input  wire [           7:0] source_i,     // {drv, buf}
    input  wire [    3*WAYS-1:0] route_i,
    input  wire                  push_i,
    output wire                  allocated_o,
    output wire                  matches_o,    // It is open for source_i
    output wire                  room_o,
    output wire [INDEX_BITS-1:0] rear_o,
    output wire [           7:0] source_o,
    output wire                  full_o,       // The source must wait

    // The channel that it drives.
    input  wire [    3*WAYS-1:0] available_i,  // The classes and ways that have a free buffer, laid out as a route
    input  wire                  receiver_full_i,
    input  wire                  driving_i,
    input  wire                  pop_i,
    output wire                  requests_o,   // At a first edge: its next flit is ready
    output wire                  ready_o,      // At a second edge: its front flit is
    output wire [INDEX_BITS-1:0] front_o,
    output wire                  header_o,     // The flit at front_o is the header
    output wire [    3*WAYS-1:0] route_o
);
  localparam integer LAST = DEPTH - 1, CAPACITY = DEPTH;
  localparam [INDEX_BITS:0] NONE = 0, ONE = 1;

  reg open_q, header_q;
  reg [7:0] source_q;
  reg [3*WAYS-1:0] route_q;
  reg [INDEX_BITS-1:0] front_q, rear_q;
  reg [INDEX_BITS:0] count_q;

  function [INDEX_BITS-1:0] after(input [INDEX_BITS-1:0] index);
    after = index == LAST[INDEX_BITS-1:0] ? {INDEX_BITS{1'b0}} : index + 1'b1;
  endfunction

  wire allocates = push_i && head_i;

  // The tail is the last flit in, so it has left once a closed buffer is empty.
  assign allocated_o = open_q || count_q != NONE;
  assign matches_o = open_q && source_q == source_i;
  assign room_o = count_q != CAPACITY[INDEX_BITS:0];
  assign rear_o = rear_q;
  assign source_o = source_q;
  assign full_o = open_q && !room_o && !driving_i;

  wire routable = (route_q & available_i) != 0;
  wire has_next = push_i || count_q != (driving_i ? ONE : NONE);
  wire next_ready = allocates ? (route_i & available_i) != 0 : header_q && !driving_i ? routable : !receiver_full_i;
  assign requests_o = has_next && next_ready;

  assign front_o = pop_i ? after(front_q) : front_q;
  assign header_o = header_q && !pop_i;
  assign ready_o = count_q != (pop_i ? ONE : NONE) && (header_o ? routable : !receiver_full_i);
  assign route_o = route_q;

  always @(posedge clk_i)
    if (allocates) begin
      source_q <= source_i;
      route_q  <= route_i;
    end

  always @(posedge clk_i)
    if (reset_i) begin
      open_q   <= 1'b0;
      header_q <= 1'b0;
      front_q  <= {INDEX_BITS{1'b0}};
      rear_q   <= {INDEX_BITS{1'b0}};
      count_q  <= NONE;
    end else begin
      header_q <= allocates || header_o;
      front_q  <= front_o;
      if (push_i) begin
        open_q  <= !tail_i;
        rear_q  <= after(rear_q);
        count_q <= count_q + ONE;
      end else if (pop_i) count_q <= count_q - ONE;
    end
endmodule
