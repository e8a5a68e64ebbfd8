// STARP, the wormhole router of Yen-Wen Lu, "Efficient Multiprocessor Communications", chapter 7.
// docs/starp.md specifies it to the cycle, and describes the pins.
//
// Timing: every output is a function of the state alone, and reset is synchronous. A flit takes 3 cycles from one
// channel to the next, and each port carries one a cycle.
// Fairness: each output serves whole packets, round-robin over the inputs.
module starp_router (
    input  wire        clk_i,
    input  wire        reset_i,
    input  wire [15:0] instr_i,
    output wire        loopback_o,

    input  wire [17:0] xp_data_in_i,
    input  wire        xp_ra_in_i,
    input  wire        xp_te_in_i,
    output wire [17:0] xp_data_out_o,
    output wire        xp_data_oe_o,
    output wire        xp_ra_out_o,
    output wire        xp_te_out_o,
    output wire        xp_te_oe_o,

    input  wire [17:0] xm_data_in_i,
    input  wire        xm_ra_in_i,
    input  wire        xm_te_in_i,
    output wire [17:0] xm_data_out_o,
    output wire        xm_data_oe_o,
    output wire        xm_ra_out_o,
    output wire        xm_te_out_o,
    output wire        xm_te_oe_o,

    input  wire [17:0] yp_data_in_i,
    input  wire        yp_ra_in_i,
    input  wire        yp_te_in_i,
    output wire [17:0] yp_data_out_o,
    output wire        yp_data_oe_o,
    output wire        yp_ra_out_o,
    output wire        yp_te_out_o,
    output wire        yp_te_oe_o,

    input  wire [17:0] ym_data_in_i,
    input  wire        ym_ra_in_i,
    input  wire        ym_te_in_i,
    output wire [17:0] ym_data_out_o,
    output wire        ym_data_oe_o,
    output wire        ym_ra_out_o,
    output wire        ym_te_out_o,
    output wire        ym_te_oe_o,

    input  wire [17:0] inject_data_i,
    input  wire        inject_req_i,
    output wire        inject_ack_o,

    output wire [17:0] eject0_data_o,
    output wire        eject0_req_o,
    input  wire        eject0_ack_i,
    output wire [17:0] eject1_data_o,
    output wire        eject1_req_o,
    input  wire        eject1_ack_i
);
  // Inputs and outputs 0 to 3 are the ports x+, x-, y+ and y-. The host's follow.
  localparam INJECT = 4, SR_IN_0 = 4, SR_IN_1 = 5;

  wire [4*18-1:0] data_in = {ym_data_in_i, yp_data_in_i, xm_data_in_i, xp_data_in_i};
  wire [3:0] ra_in = {ym_ra_in_i, yp_ra_in_i, xm_ra_in_i, xp_ra_in_i};
  wire [3:0] te_in = {ym_te_in_i, yp_te_in_i, xm_te_in_i, xp_te_in_i};
  wire [4*18-1:0] data_out;
  wire [3:0] data_oe, ra_out, te_out, te_oe;
  assign {ym_data_out_o, yp_data_out_o, xm_data_out_o, xp_data_out_o} = data_out;
  assign {ym_data_oe_o, yp_data_oe_o, xm_data_oe_o, xp_data_oe_o} = data_oe;
  assign {ym_ra_out_o, yp_ra_out_o, xm_ra_out_o, xp_ra_out_o} = ra_out;
  assign {ym_te_out_o, yp_te_out_o, xm_te_out_o, xp_te_out_o} = te_out;
  assign {ym_te_oe_o, yp_te_oe_o, xm_te_oe_o, xp_te_oe_o} = te_oe;

  wire [5*18-1:0] in_data, latches;
  wire [4:0] in_push, in_full, crosses;
  wire [5*6-1:0] targets;
  wire [5*4-1:0] bound;
  wire [6*18-1:0] out_data, out_front;
  wire [5:0] out_push, out_pop, out_empty, out_full;
  wire [5*5-1:0] requests;  // By output, then input
  wire [5*5-1:0] first_grants;  // The same, for all outputs but SrIn 1
  wire [4:0] sr_in_1_grants;

  wire [6:0] node_x, node_y;
  wire [4:0] test;
  wire [5*2-1:0] test_pairs;
  wire set;
  wire [3:0] set_tokens;

  starp_status status (
      .clk_i       (clk_i),
      .reset_i     (reset_i),
      .instr_i     (instr_i),
      .node_x_o    (node_x),
      .node_y_o    (node_y),
      .test_o      (test),
      .test_pairs_o(test_pairs),
      .loopback_o  (loopback_o),
      .set_o       (set),
      .set_tokens_o(set_tokens)
  );

  genvar i, o;
  generate
    for (i = 0; i < 5; i = i + 1) begin : inputs
      wire [17:0] front;
      wire empty, pop;
      wire [4:0] request, grant;

      for (o = 0; o < 5; o = o + 1) begin : transpose
        assign requests[5*o+i] = request[o];
        assign grant[o] = first_grants[5*o+i];
      end

      flit_fifo #(
          .WIDTH(18),
          .DEPTH(2)
      ) fifo (
          .clk_i  (clk_i),
          .reset_i(reset_i),
          .push_i (in_push[i]),
          .data_i (in_data[18*i+:18]),
          .pop_i  (pop),
          .front_o(front),
          .empty_o(empty),
          .full_o (in_full[i])
      );

      starp_header_decoder header_decoder (
          .clk_i      (clk_i),
          .reset_i    (reset_i),
          .node_x_i   (node_x),
          .node_y_i   (node_y),
          .test_i     (test[i]),
          .test_pair_i(test_pairs[2*i+:2]),
          .front_i    (front),
          .empty_i    (empty),
          .pop_o      (pop),
          .request_o  (request),
          .grant_i    ({sr_in_1_grants[i], grant}),
          .latch_o    (latches[18*i+:18]),
          .targets_o  (targets[6*i+:6]),
          .crosses_i  (crosses[i]),
          .bound_o    (bound[4*i+:4])
      );
    end

    for (o = 0; o < 6; o = o + 1) begin : outputs
      wire [4:0] request, grant;

      if (o == SR_IN_1) begin : second_choice
        assign request = requests[5*SR_IN_0+:5] & ~first_grants[5*SR_IN_0+:5];
        assign sr_in_1_grants = grant;
      end else begin : first_choice
        assign request = requests[5*o+:5];
        assign first_grants[5*o+:5] = grant;
      end

      starp_arbiter arbiter (
          .clk_i    (clk_i),
          .reset_i  (reset_i),
          .request_i(request),
          .clear_i  (out_push[o] && out_data[18*o+16]),
          .grant_o  (grant)
      );

      flit_fifo #(
          .WIDTH(18),
          .DEPTH(2)
      ) fifo (
          .clk_i  (clk_i),
          .reset_i(reset_i),
          .push_i (out_push[o]),
          .data_i (out_data[18*o+:18]),
          .pop_i  (out_pop[o]),
          .front_o(out_front[18*o+:18]),
          .empty_o(out_empty[o]),
          .full_o (out_full[o])
      );
    end

    for (o = 0; o < 4; o = o + 1) begin : ports
      starp_io_control io_control (
          .clk_i      (clk_i),
          .reset_i    (reset_i),
          .loopback_i (loopback_o),
          .set_i      (set),
          .set_token_i(set_tokens[o]),
          .bound_i    (bound[o] || bound[4+o] || bound[8+o] || bound[12+o] || bound[16+o]),
          .out_front_i(out_front[18*o+:18]),
          .out_empty_i(out_empty[o]),
          .out_pop_o  (out_pop[o]),
          .in_data_o  (in_data[18*o+:18]),
          .in_push_o  (in_push[o]),
          .in_full_i  (in_full[o]),
          .data_i     (data_in[18*o+:18]),
          .ra_i       (ra_in[o]),
          .te_i       (te_in[o]),
          .data_o     (data_out[18*o+:18]),
          .data_oe_o  (data_oe[o]),
          .ra_o       (ra_out[o]),
          .te_o       (te_out[o]),
          .te_oe_o    (te_oe[o])
      );
    end
  endgenerate

  starp_crossbar crossbar (
      .latches_i(latches),
      .targets_i(targets),
      .full_i   (out_full),
      .crosses_o(crosses),
      .flits_o  (out_data),
      .push_o   (out_push)
  );

  // The host interface is outside, and sees the FIFOs directly.
  assign in_data[18*INJECT+:18] = inject_data_i;
  assign in_push[INJECT] = inject_req_i;
  assign inject_ack_o = in_full[INJECT];
  assign eject0_req_o = !out_empty[SR_IN_0];
  assign eject1_req_o = !out_empty[SR_IN_1];
  assign eject0_data_o = eject0_req_o ? out_front[18*SR_IN_0+:18] : 18'b0;
  assign eject1_data_o = eject1_req_o ? out_front[18*SR_IN_1+:18] : 18'b0;
  assign out_pop[SR_IN_0] = !eject0_ack_i;
  assign out_pop[SR_IN_1] = !eject1_ack_i;
endmodule
