// One input interface: its buffers, and the choice of the one that may use its path through the crossbar
// (Scott and Thorson, 7). The host's has no VC 4.
//
// Timing: the choice is made within the cycle, and credit_o is high in the cycle after a flit has left. Reset is
// synchronous.
// Fairness: round-robin over the VCs that can do something. A packet keeps its turn while it makes firm offers.
module t3e_input #(
    parameter [2:0] PORT = 0
) (
    input wire        clk_i,
    input wire        reset_i,
    input wire [18:0] whoami_i,
    input wire [47:0] vc_table_i,
    input wire        discarding_i,
    input wire        alone_i,

    input  wire [77:0] entry_i,
    input  wire        valid_i,
    input  wire [ 2:0] vc_i,
    output reg  [ 4:0] credit_o,
    output wire        empty_o,

    // By VC, as t3e_buffer has them.
    output wire [ 4:0] asks_o,
    output wire [ 4:0] owns_o,
    output wire [29:0] targets_o,
    input  wire [ 4:0] won_i,

    input wire [55:0] open_i,
    input wire [47:0] room_i,

    // Of the picked buffer. An offer has a bit for each output.
    output wire [77:0] entry_o,
    output wire [ 6:0] firm_o,
    output wire [ 2:0] firm_vc_o,
    output wire [ 6:0] adaptive_o,
    output wire        discards_o,
    input  wire        moves_i,
    input  wire        adapts_i
);
  localparam VCS = PORT == 6 ? 4 : 5;

  wire [77:0] fronts[0:4];
  wire [5:0] targets[0:4];
  wire [2:0] adaptive_ports[0:4];
  wire [4:0] empty, firm, adaptive, refuse, picked;
  wire [4:0] pops = moves_i || discards_o ? picked : 5'b0;

  genvar v;
  generate
    for (v = 0; v < 5; v = v + 1) begin : vcs
      assign targets_o[6*v+:6] = targets[v];

      if (v < VCS) begin : present
        t3e_buffer #(
            .PORT(PORT),
            .VC  (v)
        ) buffer (
            .clk_i          (clk_i),
            .reset_i        (reset_i),
            .whoami_i       (whoami_i),
            .vc_table_i     (vc_table_i),
            .discarding_i   (discarding_i),
            .alone_i        (alone_i),
            .push_i         (valid_i && vc_i == v),
            .entry_i        (entry_i),
            .front_o        (fronts[v]),
            .empty_o        (empty[v]),
            .asks_o         (asks_o[v]),
            .owns_o         (owns_o[v]),
            .target_o       (targets[v]),
            .won_i          (won_i[v]),
            .open_i         (open_i),
            .room_i         (room_i),
            .firm_o         (firm[v]),
            .adaptive_o     (adaptive[v]),
            .adaptive_port_o(adaptive_ports[v]),
            .refuse_o       (refuse[v]),
            .pop_i          (pops[v]),
            .adapts_i       (adapts_i)
        );
      end else begin : absent
        wire unused = won_i[v];
        assign fronts[v] = 78'b0;
        assign targets[v] = 6'b0;
        assign adaptive_ports[v] = 3'b0;
        assign {empty[v], asks_o[v], owns_o[v], firm[v], adaptive[v], refuse[v]} = 6'b100000;
      end
    end
  endgenerate

  wire [2:0] vc = {picked[4], picked[3] || picked[2], picked[3] || picked[1]};
  wire is_firm = |(picked & firm);

  t3e_round_robin #(
      .N(5)
  ) arbiter (
      .clk_i    (clk_i),
      .reset_i  (reset_i),
      .request_i(firm | adaptive | refuse),
      .grant_o  (picked),
      .served_i (picked),
      .past_i   (moves_i ? entry_o[68] : !is_firm)
  );

  assign empty_o = &empty;
  assign entry_o = fronts[vc];
  assign firm_o = is_firm ? 7'b1 << targets[vc][5:3] : 7'b0;
  assign firm_vc_o = targets[vc][2:0];
  assign adaptive_o = |(picked & adaptive) ? 7'b1 << adaptive_ports[vc] : 7'b0;
  assign discards_o = |(picked & refuse);

  always @(posedge clk_i) credit_o <= reset_i ? 5'b0 : pops;
endmodule
