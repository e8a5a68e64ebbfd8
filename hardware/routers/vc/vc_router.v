// The virtual-channel router of Yen-Wen Lu, "Efficient Multiprocessor Communications", chapter 5, in its default
// configuration: dimension-order routing, and two VCs of eight flits a port. docs/vc.md specifies it to the cycle.
//
// Timing: every output is a function of the state alone, and reset is synchronous. A head takes 5 cycles from one
// channel to the next and a body flit at least 3. Each port carries a flit a cycle in each direction.
// Fairness: an output VC serves whole packets, round-robin over the input VCs. The switch is given flit by flit, by
// rotating wavefronts, and round-robin between the VCs of an input that are ready for the granted output.
module vc_router (
    input wire        clk_i,
    input wire        reset_i,
    input wire [13:0] address_i,
    input wire [13:0] last_i,
    input wire        torus_i,
    input wire        loopback_i,

    input  wire [21:0] xp_flit_in_i,
    input  wire        xp_valid_in_i,
    input  wire        xp_credit_in_i,
    input  wire        xp_vc_in_i,
    input  wire        xp_credit_vc_in_i,
    output wire [21:0] xp_flit_out_o,
    output wire        xp_valid_out_o,
    output wire        xp_credit_out_o,
    output wire        xp_vc_out_o,
    output wire        xp_credit_vc_out_o,

    input  wire [21:0] xm_flit_in_i,
    input  wire        xm_valid_in_i,
    input  wire        xm_credit_in_i,
    input  wire        xm_vc_in_i,
    input  wire        xm_credit_vc_in_i,
    output wire [21:0] xm_flit_out_o,
    output wire        xm_valid_out_o,
    output wire        xm_credit_out_o,
    output wire        xm_vc_out_o,
    output wire        xm_credit_vc_out_o,

    input  wire [21:0] yp_flit_in_i,
    input  wire        yp_valid_in_i,
    input  wire        yp_credit_in_i,
    input  wire        yp_vc_in_i,
    input  wire        yp_credit_vc_in_i,
    output wire [21:0] yp_flit_out_o,
    output wire        yp_valid_out_o,
    output wire        yp_credit_out_o,
    output wire        yp_vc_out_o,
    output wire        yp_credit_vc_out_o,

    input  wire [21:0] ym_flit_in_i,
    input  wire        ym_valid_in_i,
    input  wire        ym_credit_in_i,
    input  wire        ym_vc_in_i,
    input  wire        ym_credit_vc_in_i,
    output wire [21:0] ym_flit_out_o,
    output wire        ym_valid_out_o,
    output wire        ym_credit_out_o,
    output wire        ym_vc_out_o,
    output wire        ym_credit_vc_out_o,

    input  wire [21:0] host_flit_in_i,
    input  wire        host_valid_in_i,
    input  wire        host_credit_in_i,
    input  wire        host_vc_in_i,
    input  wire        host_credit_vc_in_i,
    output wire [21:0] host_flit_out_o,
    output wire        host_valid_out_o,
    output wire        host_credit_out_o,
    output wire        host_vc_out_o,
    output wire        host_credit_vc_out_o
);
  localparam TAIL = 20;

  // Ports 0 to 4 are x+, x-, y+, y- and the host's. VCs are numbered 2 * port + VC.
  wire [5*22-1:0] flit_in = {host_flit_in_i, ym_flit_in_i, yp_flit_in_i, xm_flit_in_i, xp_flit_in_i};
  wire [4:0] valid_in = {host_valid_in_i, ym_valid_in_i, yp_valid_in_i, xm_valid_in_i, xp_valid_in_i};
  wire [4:0] credit_in = {host_credit_in_i, ym_credit_in_i, yp_credit_in_i, xm_credit_in_i, xp_credit_in_i};
  wire [4:0] vc_in = {host_vc_in_i, ym_vc_in_i, yp_vc_in_i, xm_vc_in_i, xp_vc_in_i};
  wire [4:0] credit_vc_in =
      {host_credit_vc_in_i, ym_credit_vc_in_i, yp_credit_vc_in_i, xm_credit_vc_in_i, xp_credit_vc_in_i};
  wire [5*22-1:0] flit_out;
  wire [4:0] valid_out, credit_out, vc_out, credit_vc_out;
  assign {host_flit_out_o, ym_flit_out_o, yp_flit_out_o, xm_flit_out_o, xp_flit_out_o} = flit_out;
  assign {host_valid_out_o, ym_valid_out_o, yp_valid_out_o, xm_valid_out_o, xp_valid_out_o} = valid_out;
  assign {host_credit_out_o, ym_credit_out_o, yp_credit_out_o, xm_credit_out_o, xp_credit_out_o} = credit_out;
  assign {host_vc_out_o, ym_vc_out_o, yp_vc_out_o, xm_vc_out_o, xp_vc_out_o} = vc_out;
  assign {host_credit_vc_out_o, ym_credit_vc_out_o, yp_credit_vc_out_o, xm_credit_vc_out_o, xp_credit_vc_out_o} =
      credit_vc_out;

  wire [9:0] free, has_credit;  // By output VC
  wire [10*10-1:0] asks, vc_grants;  // By input VC, then output VC
  wire [5*5-1:0] requests, grants;  // By input port, then output port
  wire [5*23-1:0] leaving;  // By input port: the VC to leave on, and the flit

  vc_wavefront_arbiter switch_arbiter (
      .clk_i    (clk_i),
      .reset_i  (reset_i),
      .request_i(requests),
      .grant_o  (grants)
  );

  genvar i, o, v;
  generate
    for (i = 0; i < 5; i = i + 1) begin : inputs
      wire [2*5-1:0] wants;  // By VC, then output port
      wire [2*23-1:0] fronts;
      wire [1:0] candidates, pop;

      for (v = 0; v < 2; v = v + 1) begin : vcs
        wire ready;
        wire [3:0] target;

        vc_input_channel #(
            .PORT(i),
            .VC  (v)
        ) channel (
            .clk_i       (clk_i),
            .reset_i     (reset_i),
            .address_i   (address_i),
            .last_i      (last_i),
            .torus_i     (torus_i),
            .loopback_i  (loopback_i),
            .push_i      (valid_in[i] && vc_in[i] == (v == 1)),
            .flit_i      (flit_in[22*i+:22]),
            .free_i      (free),
            .asks_o      (asks[10*(2*i+v)+:10]),
            .granted_i   (|vc_grants[10*(2*i+v)+:10]),
            .has_credit_i(has_credit),
            .ready_o     (ready),
            .target_o    (target),
            .front_o     (fronts[23*v+:22]),
            .pop_i       (pop[v])
        );

        assign fronts[23*v+22] = target[0];
        assign wants[5*v+:5] = {4'b0, ready} << target[3:1];
        assign candidates[v] = |(wants[5*v+:5] & grants[5*i+:5]);
      end

      assign requests[5*i+:5] = wants[4:0] | wants[9:5];
      assign leaving[23*i+:23] = pop[1] ? fronts[45:23] : fronts[22:0];

      round_robin_arbiter #(
          .N(2)
      ) turn (
          .clk_i    (clk_i),
          .reset_i  (reset_i),
          .request_i(candidates),
          .advance_i(1'b1),
          .grant_o  (pop)
      );

      vc_link_driver credits (
          .clk_i  (clk_i),
          .reset_i(reset_i),
          .valid_i(|pop),
          .data_i (pop[1]),
          .valid_o(credit_out[i]),
          .data_o (credit_vc_out[i])
      );
    end

    for (o = 0; o < 5; o = o + 1) begin : outputs
      wire [4:0] from = {grants[20+o], grants[15+o], grants[10+o], grants[5+o], grants[o]};
      reg [22:0] crossing;

      always @* begin : crossbar
        integer source;
        crossing = 23'b0;
        for (source = 0; source < 5; source = source + 1) if (from[source]) crossing = crossing | leaving[23*source+:23];
      end

      for (v = 0; v < 2; v = v + 1) begin : vcs
        wire [9:0] askers, winner;

        for (i = 0; i < 10; i = i + 1) begin : transpose
          assign askers[i] = asks[10*i+2*o+v];
          assign vc_grants[10*i+2*o+v] = winner[i];
        end

        vc_output_channel channel (
            .clk_i       (clk_i),
            .reset_i     (reset_i),
            .asks_i      (askers),
            .grant_o     (winner),
            .free_o      (free[2*o+v]),
            .spend_i     (|from && crossing[22] == (v == 1)),
            .tail_i      (crossing[TAIL]),
            .credit_i    (credit_in[o] && credit_vc_in[o] == (v == 1)),
            .has_credit_o(has_credit[2*o+v])
        );
      end

      vc_link_driver #(
          .WIDTH(23)
      ) flits (
          .clk_i  (clk_i),
          .reset_i(reset_i),
          .valid_i(|from),
          .data_i (crossing),
          .valid_o(valid_out[o]),
          .data_o ({vc_out[o], flit_out[22*o+:22]})
      );
    end
  endgenerate
endmodule
