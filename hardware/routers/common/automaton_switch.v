// The switch and the merge elements of one routing automaton (Flaig, "VLSI Mesh Routing Systems", 1.3 and 2.2).
//
// Inputs and outputs 0 to TRACKS - 1 are the tracks, + first. Input TRACKS is previous, and output TRACKS is next.
// A connection carries WIDTH bits forwards and an acknowledge backwards. A free output shows IDLE, and an input that
// is not connected gets no acknowledge.
//
// Timing: grant_o follows the requests in the same cycle, and the connection stands from the next, up to the edge at
// which release_i is high, as released_o tells the input. The merge can grant again in the cycle after that.
// Reset is synchronous.
// Fairness: each output serves whole packets, round-robin over the inputs.
module automaton_switch #(
    parameter TRACKS = 2,
    parameter WIDTH = 3,
    parameter [WIDTH-1:0] IDLE = 0
) (
    input wire clk_i,
    input wire reset_i,

    // By input. A track asks to stay on itself, and previous for the track that minus_i chooses.
    input  wire [            TRACKS:0] wants_track_i,
    input  wire [            TRACKS:0] wants_next_i,
    input  wire                        minus_i,
    output wire [            TRACKS:0] grant_o,
    input  wire [(TRACKS+1)*WIDTH-1:0] data_i,
    output wire [            TRACKS:0] ack_o,
    output wire [            TRACKS:0] released_o,

    // By output.
    output reg  [(TRACKS+1)*WIDTH-1:0] data_o,
    input  wire [            TRACKS:0] ack_i,
    input  wire [            TRACKS:0] release_i
);
  localparam N = TRACKS + 1;
  localparam [N-1:0] PREVIOUS = 1 << TRACKS;

  wire [N*N-1:0] grants, connections;  // By output, then input

  genvar m;
  generate
    for (m = 0; m < N; m = m + 1) begin : merges
      localparam [N-1:0] OWN = 1 << m;
      localparam [N-1:0] REACHES = m == TRACKS ? {N{1'b1}} : OWN | PREVIOUS;

      wire chosen = TRACKS == 1 || minus_i == (m == 1);
      wire [N-1:0] request = m == TRACKS ? wants_next_i : wants_track_i & (chosen ? REACHES : OWN);
      reg [N-1:0] connection_q;
      wire free = connection_q == 0;

      round_robin_arbiter #(
          .N(N)
      ) arbiter (
          .clk_i    (clk_i),
          .reset_i  (reset_i),
          .request_i(free ? request : {N{1'b0}}),
          .advance_i(1'b1),
          .grant_o  (grants[N*m+:N])
      );

      always @(posedge clk_i)
        if (reset_i) connection_q <= {N{1'b0}};
        else if (free) connection_q <= grants[N*m+:N] & REACHES;
        else if (release_i[m]) connection_q <= {N{1'b0}};

      assign connections[N*m+:N] = connection_q;
    end
  endgenerate

  // The inputs that a matrix joins to any of the outputs in ends.
  function [N-1:0] inputs_of(input [N*N-1:0] matrix, input [N-1:0] ends);
    integer o;
    begin
      inputs_of = {N{1'b0}};
      for (o = 0; o < N; o = o + 1) if (ends[o]) inputs_of = inputs_of | matrix[N*o+:N];
    end
  endfunction

  assign grant_o = inputs_of(grants, {N{1'b1}});
  assign ack_o = inputs_of(connections, ack_i);
  assign released_o = inputs_of(connections, release_i);

  always @* begin : forwards
    integer o, i;
    data_o = {N{IDLE}};
    for (o = 0; o < N; o = o + 1)
      for (i = 0; i < N; i = i + 1) if (connections[N*o+i]) data_o[WIDTH*o+:WIDTH] = data_i[WIDTH*i+:WIDTH];
  end
endmodule
