// The buffer of one virtual channel at input PORT, with the output VC that it owns and the offers that it makes
// (Scott and Thorson, 5 and 7). An entry is a flit under its 8 check bits, and a target is an output above its VC.
//
// Timing: a flit is at the front of an empty buffer in the cycle after its push, and ripe 2, 5 or 9 cycles after it.
// asks_o, owns_o and target_o follow from the state. The offers also follow won_i, open_i and room_i in the same
// cycle. Reset is synchronous.
module t3e_buffer #(
    parameter [2:0] PORT = 0,
    parameter [2:0] VC   = 0
) (
    input wire        clk_i,
    input wire        reset_i,
    input wire [18:0] whoami_i,
    input wire [47:0] vc_table_i,
    input wire        discarding_i,
    input wire        alone_i,       // The other inputs are empty

    input  wire        push_i,
    input  wire [77:0] entry_i,
    output wire [77:0] front_o,
    output wire        empty_o,

    output wire       asks_o,
    output wire       owns_o,
    output wire [5:0] target_o,
    input  wire       won_i,

    input  wire [55:0] open_i,  // By target
    input  wire [47:0] room_i,  // A byte an output: the credits of VC 4 if it is free and open, or else 0
    output wire        firm_o,
    output wire        adaptive_o,
    output wire [ 2:0] adaptive_port_o,
    output wire        refuse_o,

    input wire pop_i,
    input wire adapts_i  // With pop_i: the flit goes by an adaptive grant
);
  localparam [2:0] HOST = 6, ADAPTIVE_VC = 4;
  localparam SHORT_CIRCUIT = 0, CROSSBAR = 1, END_POINT = 2;

  wire full;
  flit_fifo #(
      .WIDTH(78),
      .DEPTH(VC == ADAPTIVE_VC ? 22 : 12)
  ) fifo (
      .clk_i  (clk_i),
      .reset_i(reset_i),
      .push_i (push_i),
      .data_i (entry_i),
      .pop_i  (pop_i),
      .front_o(front_o),
      .empty_o(empty_o),
      .full_o (full)
  );

  // Bit n: a flit that was stored has age n + 1.
  reg [7:0] arrivals_q;
  always @(posedge clk_i) arrivals_q <= reset_i ? 8'b0 : {arrivals_q[6:0], push_i && !full};

  wire [2:0] ripe;
  genvar way;
  generate
    for (way = SHORT_CIRCUIT; way <= END_POINT; way = way + 1) begin : ways
      localparam AGE = way == SHORT_CIRCUIT ? 2 : way == CROSSBAR ? 5 : 9;
      // The flits that have reached this age, less those that have left. Some leave younger.
      reg signed [5:0] surplus_q;
      always @(posedge clk_i)
        surplus_q <= reset_i ? 6'b0 : surplus_q + {5'b0, arrivals_q[AGE-2]} - {5'b0, pop_i};
      assign ripe[way] = surplus_q > 0;
    end
  endgenerate

  // By output.
  wire [6:0] straight = 7'b1 << (PORT ^ 3'd1);
  wire [6:0] ripe_for = PORT == HOST ? {7{ripe[END_POINT]}} :
      {ripe[END_POINT], {6{ripe[CROSSBAR]}}} | (alone_i && ripe[SHORT_CIRCUIT] ? straight : 7'b0);

  wire [5:0] route;
  wire may_adapt;
  t3e_route #(
      .PORT(PORT),
      .VC  (VC)
  ) routing (
      .head_i         (front_o[23:0]),
      .response_i     (front_o[67]),
      .whoami_i       (whoami_i),
      .vc_table_i     (vc_table_i),
      .target_o       (route),
      .may_adapt_o    (may_adapt),
      .adaptive_port_o(adaptive_port_o)
  );

  reg connected_q, owns_q;
  reg [5:0] owned_q;

  wire head = front_o[69], tail = front_o[68];
  wire waiting = !connected_q && head && !discarding_i;
  wire refuse = !connected_q && !waiting;
  wire [7:0] room = room_i[{adaptive_port_o, 3'b0}+:8];
  wire fits = room != 0 && room >= {4'b0, front_o[27:24]};

  // An empty buffer is never ripe, so its stale front has no effect.
  assign owns_o = owns_q;
  assign target_o = owns_q ? owned_q : route;
  assign asks_o = waiting && !owns_q && ripe_for[target_o[5:3]];
  assign firm_o = (owns_q || won_i) && !refuse && ripe_for[target_o[5:3]] && open_i[target_o];
  assign adaptive_o = waiting && may_adapt && ripe_for[adaptive_port_o] && fits &&
      !(firm_o && target_o[5:3] == adaptive_port_o);
  assign refuse_o = refuse && ripe[SHORT_CIRCUIT];

  always @(posedge clk_i)
    if (reset_i) {connected_q, owns_q} <= 2'b00;
    else if (pop_i) {connected_q, owns_q} <= {2{!refuse && !tail}};
    else if (won_i) owns_q <= 1'b1;

  always @(posedge clk_i) owned_q <= pop_i && adapts_i ? {adaptive_port_o, ADAPTIVE_VC} : target_o;
endmodule
