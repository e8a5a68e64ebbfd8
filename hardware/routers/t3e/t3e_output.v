// One output: its credits, its arbiter and the register that drives its pins (Scott and Thorson, 6 to 8).
//
// Timing: grants follow the offers in the same cycle, and the flit is on the pins in the next, so entry_i must follow
// source_o within the cycle. Signals and maintenance flits are due a cycle after they are given, and on the pins a
// cycle after that. Reset is synchronous.
// Fairness: a barrier flit goes first, then a maintenance flit, then firm offers round-robin by VC, and last
// adaptive offers round-robin by input. A packet keeps its turn until it bubbles, completes or is blocked.
module t3e_output (
    input wire clk_i,
    input wire reset_i,

    // By VC.
    input  wire [4:0] credit_i,
    input  wire [4:0] hold_i,
    output wire [4:0] open_o,
    output wire [4:0] adaptive_credits_o,

    // By input.
    input  wire [    6:0] firm_i,
    input  wire [7*3-1:0] firm_vcs_i,
    input  wire [    6:0] adaptive_i,
    output wire [    6:0] adaptive_grant_o,
    input  wire [    6:0] adapts_i,          // It has an adaptive grant from some output
    output wire [    6:0] source_o,          // Its flit moves here

    input wire [77:0] entry_i,
    input wire        tail_i,   // As the input sees it, before any correction
    input wire [63:0] signals_i,
    input wire        maintenance_i,
    input wire [69:0] maintenance_flit_i,

    output reg [77:0] entry_o,
    output reg        valid_o,
    output reg [ 2:0] vc_o
);
  localparam [2:0] BARRIER_VC = 5, MAINTENANCE_VC = 6;

  reg [63:0] signals_q;
  reg maintenance_q;
  reg [69:0] maintenance_flit_q;
  wire barrier = |signals_q;
  wire taken = barrier || maintenance_q;

  reg [4:0] offered;
  always @* begin : by_vc
    integer i;
    offered = 5'b0;
    for (i = 0; i < 7; i = i + 1) if (firm_i[i]) offered = offered | 5'b1 << firm_vcs_i[3*i+:3];
  end

  wire [4:0] granted;
  wire [2:0] vc = |adaptive_grant_o ? 3'd4 : {granted[4], |(granted & 5'h0c), |(granted & 5'h0a)};
  wire [4:0] moved = |source_o ? 5'b1 << vc : 5'b0;

  t3e_round_robin #(
      .N(5)
  ) firm_arbiter (
      .clk_i    (clk_i),
      .reset_i  (reset_i),
      .request_i(offered),
      .grant_o  (granted),
      .served_i (moved),
      .past_i   (tail_i)
  );

  t3e_round_robin #(
      .N(7)
  ) adaptive_arbiter (
      .clk_i    (clk_i),
      .reset_i  (reset_i),
      .request_i(taken || |firm_i ? 7'b0 : adaptive_i),
      .grant_o  (adaptive_grant_o),
      .served_i (adaptive_grant_o),
      .past_i   (1'b1)
  );

  wire [6:0] on_vc;
  assign source_o = adaptive_grant_o | (taken ? 7'b0 : firm_i & on_vc & ~adapts_i);

  genvar n;
  generate
    for (n = 0; n < 7; n = n + 1) begin : inputs
      assign on_vc[n] = firm_vcs_i[3*n+:3] == vc;
    end

    for (n = 0; n < 5; n = n + 1) begin : vcs
      localparam [4:0] LIMIT = n == 4 ? 22 : 12;
      reg  [4:0] credits_q;
      wire [4:0] left = credits_q - {4'b0, moved[n]};

      always @(posedge clk_i) credits_q <= reset_i ? LIMIT : left + {4'b0, credit_i[n] && left != LIMIT};
      assign open_o[n] = credits_q != 0 && !hold_i[n];
    end
  endgenerate

  assign adaptive_credits_o = vcs[4].credits_q;

  always @(posedge clk_i) begin
    signals_q <= reset_i ? 64'b0 : signals_i;
    maintenance_q <= !reset_i && (maintenance_i || maintenance_q && barrier);
    if (maintenance_i) maintenance_flit_q <= maintenance_flit_i;
  end

  always @(posedge clk_i) begin
    valid_o <= !reset_i && (taken || |source_o);
    vc_o <= 3'b0;
    entry_o <= 78'b0;
    if (!reset_i)
      if (barrier) begin
        vc_o <= BARRIER_VC;
        entry_o <= {14'h30, signals_q};
      end else if (maintenance_q) begin
        vc_o <= MAINTENANCE_VC;
        entry_o <= {8'b0, maintenance_flit_q};
      end else if (|source_o) begin
        vc_o <= vc;
        entry_o <= entry_i;
      end
  end
endmodule
