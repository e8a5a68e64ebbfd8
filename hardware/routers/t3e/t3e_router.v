// The router of Scott and Thorson, "The Cray T3E Network: Adaptive Routing in a High Performance 3D Torus".
// docs/t3e.md specifies it to the cycle, and describes the pins.
//
// Timing: every output is a register, and reset is synchronous. From pins to pins a flit takes 3 cycles by the short
// circuit, 6 through the crossbar, and 10 from or to the host. Each port carries one a cycle.
// Fairness: output VCs, inputs and outputs are each round-robin, and an adaptive head yields to all other flits.
module t3e_router (
    input wire clk_i,
    input wire reset_i,

    input  wire [69:0] xp_flit_in_i,
    input  wire        xp_valid_in_i,
    input  wire [ 2:0] xp_vc_in_i,
    input  wire [ 4:0] xp_credit_in_i,
    input  wire [ 7:0] xp_check_in_i,
    input  wire [ 4:0] xp_hold_i,
    output wire [69:0] xp_flit_out_o,
    output wire        xp_valid_out_o,
    output wire [ 2:0] xp_vc_out_o,
    output wire [ 4:0] xp_credit_out_o,
    output wire [ 7:0] xp_check_out_o,

    input  wire [69:0] xm_flit_in_i,
    input  wire        xm_valid_in_i,
    input  wire [ 2:0] xm_vc_in_i,
    input  wire [ 4:0] xm_credit_in_i,
    input  wire [ 7:0] xm_check_in_i,
    input  wire [ 4:0] xm_hold_i,
    output wire [69:0] xm_flit_out_o,
    output wire        xm_valid_out_o,
    output wire [ 2:0] xm_vc_out_o,
    output wire [ 4:0] xm_credit_out_o,
    output wire [ 7:0] xm_check_out_o,

    input  wire [69:0] yp_flit_in_i,
    input  wire        yp_valid_in_i,
    input  wire [ 2:0] yp_vc_in_i,
    input  wire [ 4:0] yp_credit_in_i,
    input  wire [ 7:0] yp_check_in_i,
    input  wire [ 4:0] yp_hold_i,
    output wire [69:0] yp_flit_out_o,
    output wire        yp_valid_out_o,
    output wire [ 2:0] yp_vc_out_o,
    output wire [ 4:0] yp_credit_out_o,
    output wire [ 7:0] yp_check_out_o,

    input  wire [69:0] ym_flit_in_i,
    input  wire        ym_valid_in_i,
    input  wire [ 2:0] ym_vc_in_i,
    input  wire [ 4:0] ym_credit_in_i,
    input  wire [ 7:0] ym_check_in_i,
    input  wire [ 4:0] ym_hold_i,
    output wire [69:0] ym_flit_out_o,
    output wire        ym_valid_out_o,
    output wire [ 2:0] ym_vc_out_o,
    output wire [ 4:0] ym_credit_out_o,
    output wire [ 7:0] ym_check_out_o,

    input  wire [69:0] zp_flit_in_i,
    input  wire        zp_valid_in_i,
    input  wire [ 2:0] zp_vc_in_i,
    input  wire [ 4:0] zp_credit_in_i,
    input  wire [ 7:0] zp_check_in_i,
    input  wire [ 4:0] zp_hold_i,
    output wire [69:0] zp_flit_out_o,
    output wire        zp_valid_out_o,
    output wire [ 2:0] zp_vc_out_o,
    output wire [ 4:0] zp_credit_out_o,
    output wire [ 7:0] zp_check_out_o,

    input  wire [69:0] zm_flit_in_i,
    input  wire        zm_valid_in_i,
    input  wire [ 2:0] zm_vc_in_i,
    input  wire [ 4:0] zm_credit_in_i,
    input  wire [ 7:0] zm_check_in_i,
    input  wire [ 4:0] zm_hold_i,
    output wire [69:0] zm_flit_out_o,
    output wire        zm_valid_out_o,
    output wire [ 2:0] zm_vc_out_o,
    output wire [ 4:0] zm_credit_out_o,
    output wire [ 7:0] zm_check_out_o,

    input  wire [69:0] inject_flit_i,
    input  wire        inject_valid_i,
    input  wire [ 2:0] inject_vc_i,
    output wire [ 3:0] inject_credit_o,

    output wire [69:0] eject_flit_o,
    output wire        eject_valid_o,
    output wire [ 2:0] eject_vc_o,
    input  wire [ 1:0] eject_credit_i,
    input  wire [ 1:0] eject_hold_i
);
  // Ports 0 to 5 are x+, x-, y+, y-, z+ and z-. An entry is a flit under its 8 check bits.
  localparam HOST = 6;
  localparam [2:0] BARRIER_VC = 5, MAINTENANCE_VC = 6;

  wire [7:0] inject_check;
  t3e_check_bits check_bits (
      .flit_i (inject_flit_i),
      .check_o(inject_check)
  );

  wire [77:0] entries_in[0:6];
  assign entries_in[0] = {xp_check_in_i, xp_flit_in_i};
  assign entries_in[1] = {xm_check_in_i, xm_flit_in_i};
  assign entries_in[2] = {yp_check_in_i, yp_flit_in_i};
  assign entries_in[3] = {ym_check_in_i, ym_flit_in_i};
  assign entries_in[4] = {zp_check_in_i, zp_flit_in_i};
  assign entries_in[5] = {zm_check_in_i, zm_flit_in_i};
  assign entries_in[HOST] = {inject_check, inject_flit_i};
  wire [6:0] valid_in = {
    inject_valid_i, zm_valid_in_i, zp_valid_in_i, ym_valid_in_i, yp_valid_in_i, xm_valid_in_i, xp_valid_in_i
  };
  wire [20:0] vc_in = {inject_vc_i, zm_vc_in_i, zp_vc_in_i, ym_vc_in_i, yp_vc_in_i, xm_vc_in_i, xp_vc_in_i};
  wire [34:0] credit_in = {
    {2'b0, eject_credit_i[1], 1'b0, eject_credit_i[0]},
    {zm_credit_in_i, zp_credit_in_i, ym_credit_in_i, yp_credit_in_i, xm_credit_in_i, xp_credit_in_i}
  };
  wire [34:0] hold = {
    {2'b11, eject_hold_i[1], 1'b1, eject_hold_i[0]},
    {zm_hold_i, zp_hold_i, ym_hold_i, yp_hold_i, xm_hold_i, xp_hold_i}
  };

  wire [77:0] entries_out[0:6];
  wire [6:0] valid_out;
  wire [20:0] vc_out;
  wire [34:0] credit_out;
  assign {xp_check_out_o, xp_flit_out_o} = entries_out[0];
  assign {xm_check_out_o, xm_flit_out_o} = entries_out[1];
  assign {yp_check_out_o, yp_flit_out_o} = entries_out[2];
  assign {ym_check_out_o, ym_flit_out_o} = entries_out[3];
  assign {zp_check_out_o, zp_flit_out_o} = entries_out[4];
  assign {zm_check_out_o, zm_flit_out_o} = entries_out[5];
  assign eject_flit_o = entries_out[HOST][69:0];
  assign {zm_valid_out_o, zp_valid_out_o, ym_valid_out_o, yp_valid_out_o, xm_valid_out_o, xp_valid_out_o} =
      valid_out[5:0];
  assign eject_valid_o = valid_out[HOST];
  assign {eject_vc_o, zm_vc_out_o, zp_vc_out_o, ym_vc_out_o, yp_vc_out_o, xm_vc_out_o, xp_vc_out_o} = vc_out;
  assign {zm_credit_out_o, zp_credit_out_o, ym_credit_out_o, yp_credit_out_o, xm_credit_out_o, xp_credit_out_o} =
      credit_out[29:0];
  assign inject_credit_o = credit_out[33:30];
  wire unused = credit_out[34];

  wire [18:0] whoami;
  wire [47:0] vc_table;
  wire discarding;

  // By buffer.
  wire [34:0] asks, owns, won;
  wire [35*6-1:0] targets;

  // By input.
  wire [77:0] picked[0:6];
  wire [6:0] firm[0:6], adaptive[0:6];
  wire [7*3-1:0] firm_vcs;
  wire [6:0] empty, discards, damaged, shorted, maintenance_in;
  wire [7*64-1:0] signals_in;
  wire [7*70-1:0] maintenance_flits_in;

  // By output.
  wire [6:0] sources[0:6], adaptive_grants[0:6];
  wire [55:0] open, room;
  wire [6:0] adaptive_owned, sends, maintenance_out;
  wire [7*64-1:0] signals_out;
  wire [7*70-1:0] maintenance_flits_out;

  wire [6:0] moves = sources[0] | sources[1] | sources[2] | sources[3] | sources[4] | sources[5] | sources[HOST];
  wire [6:0] adapts = adaptive_grants[0] | adaptive_grants[1] | adaptive_grants[2] | adaptive_grants[3] |
      adaptive_grants[4] | adaptive_grants[5];
  wire unused_room = |room[55:48];

  genvar i, o;
  generate
    for (i = 0; i < 7; i = i + 1) begin : inputs
      wire alone = &(empty | 7'b1 << i);

      t3e_input #(
          .PORT(i)
      ) port (
          .clk_i       (clk_i),
          .reset_i     (reset_i),
          .whoami_i    (whoami),
          .vc_table_i  (vc_table),
          .discarding_i(discarding),
          .alone_i     (alone),
          .entry_i     (entries_in[i]),
          .valid_i     (valid_in[i]),
          .vc_i        (vc_in[3*i+:3]),
          .credit_o    (credit_out[5*i+:5]),
          .empty_o     (empty[i]),
          .asks_o      (asks[5*i+:5]),
          .owns_o      (owns[5*i+:5]),
          .targets_o   (targets[30*i+:30]),
          .won_i       (won[5*i+:5]),
          .open_i      (open),
          .room_i      (room[47:0]),
          .entry_o     (picked[i]),
          .firm_o      (firm[i]),
          .firm_vc_o   (firm_vcs[3*i+:3]),
          .adaptive_o  (adaptive[i]),
          .discards_o  (discards[i]),
          .moves_i     (moves[i]),
          .adapts_i    (adapts[i])
      );

      assign damaged[i] = ^picked[i][69:0] != picked[i][77];
      assign shorted[i] = i != HOST && alone && sources[(i^1)%7][i];

      // The two VCs without buffers share one register.
      reg [69:0] flit_q;
      reg barrier_q, maintenance_q;
      always @(posedge clk_i) begin
        flit_q <= entries_in[i][69:0];
        barrier_q <= !reset_i && valid_in[i] && vc_in[3*i+:3] == BARRIER_VC;
        maintenance_q <= !reset_i && valid_in[i] && vc_in[3*i+:3] == MAINTENANCE_VC;
      end
      assign signals_in[64*i+:64] = barrier_q ? flit_q[63:0] : 64'b0;
      assign maintenance_in[i] = maintenance_q;
      assign maintenance_flits_in[70*i+:70] = flit_q;
    end

    for (o = 0; o < 7; o = o + 1) begin : outputs
      wire [6:0] firm_here, adaptive_here;
      for (i = 0; i < 7; i = i + 1) begin : transpose
        assign firm_here[i] = firm[i][o];
        assign adaptive_here[i] = adaptive[i][o];
      end

      // The crossbar. The short circuit takes the same wires, only sooner.
      wire [6:0] source = sources[o];
      wire [77:0] crossing = picked[{|(source & 7'h70), |(source & 7'h4c), |(source & 7'h2a)}];
      wire [77:0] entry;
      if (o == HOST) begin : corrected
        assign entry[77:70] = 8'b0;
        t3e_corrector corrector (
            .entry_i(crossing),
            .flit_o (entry[69:0])
        );
      end else begin : unchanged
        assign entry = crossing;
      end

      wire [4:0] open_vcs, credits;
      assign open[8*o+:8] = {3'b0, open_vcs};
      assign room[8*o+:8] = open_vcs[4] && !adaptive_owned[o] ? {3'b0, credits} : 8'b0;
      assign sends[o] = |source;

      t3e_output port (
          .clk_i             (clk_i),
          .reset_i           (reset_i),
          .credit_i          (credit_in[5*o+:5]),
          .hold_i            (hold[5*o+:5]),
          .open_o            (open_vcs),
          .adaptive_credits_o(credits),
          .firm_i            (firm_here),
          .firm_vcs_i        (firm_vcs),
          .adaptive_i        (adaptive_here),
          .adaptive_grant_o  (adaptive_grants[o]),
          .adapts_i          (adapts),
          .source_o          (sources[o]),
          .entry_i           (entry),
          .tail_i            (crossing[68]),
          .signals_i         (signals_out[64*o+:64]),
          .maintenance_i     (maintenance_out[o]),
          .maintenance_flit_i(maintenance_flits_out[70*o+:70]),
          .entry_o           (entries_out[o]),
          .valid_o           (valid_out[o]),
          .vc_o              (vc_out[3*o+:3])
      );
    end
  endgenerate

  t3e_vc_allocator vc_allocator (
      .clk_i           (clk_i),
      .reset_i         (reset_i),
      .asks_i          (asks),
      .owns_i          (owns),
      .targets_i       (targets),
      .won_o           (won),
      .adaptive_owned_o(adaptive_owned)
  );

  wire read, write, replies, unit_write;
  wire [7:0] number;
  wire [27:0] value;
  wire [69:0] reply;
  wire [6:0] children, arrived;
  wire [2:0] parent;

  t3e_maintenance maintenance (
      .valid_i ({replies, maintenance_in}),
      .flits_i ({reply, maintenance_flits_in}),
      .valid_o (maintenance_out),
      .flits_o (maintenance_flits_out),
      .read_o  (read),
      .write_o (write),
      .number_o(number),
      .value_o (value)
  );

  t3e_registers registers (
      .clk_i       (clk_i),
      .reset_i     (reset_i),
      .read_i      (read),
      .write_i     (write),
      .number_i    (number),
      .value_i     (value),
      .replies_o   (replies),
      .reply_o     (reply),
      .whoami_o    (whoami),
      .vc_table_o  (vc_table),
      .discarding_o(discarding),
      .events_i    ({|discards, |(moves & damaged), |shorted, |adapts, sends}),
      .unit_write_o(unit_write),
      .unit_value_i({5'b0, arrived, 5'b0, parent, 1'b0, children})
  );

  t3e_barriers barriers (
      .clk_i     (clk_i),
      .reset_i   (reset_i),
      .signals_i (signals_in),
      .signals_o (signals_out),
      .unit_i    (number[4:0]),
      .write_i   (unit_write),
      .children_i(value[6:0]),
      .parent_i  (value[10:8]),
      .children_o(children),
      .parent_o  (parent),
      .arrived_o (arrived)
  );
endmodule
