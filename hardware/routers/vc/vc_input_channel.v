// One input VC: its FIFO, and the stages that its front packet goes through. Output VCs are numbered 2 * port + VC.
//
// Timing: a head is routed in its first cycle at the front. From the next it asks for an output VC, and from the cycle
// after the grant it is ready for the switch. asks_o, ready_o and target_o do not depend on granted_i or pop_i.
// Reset is synchronous.
// Fairness: it asks for the permitted and free output VCs round-robin, moving on only after a grant.
module vc_input_channel #(
    parameter PORT = 0,
    parameter VC = 0
) (
    input wire clk_i,
    input wire reset_i,

    input wire [13:0] address_i,
    input wire [13:0] last_i,
    input wire        torus_i,
    input wire        loopback_i,

    input wire        push_i,
    input wire [21:0] flit_i,

    input  wire [9:0] free_i,
    output wire [9:0] asks_o,
    input  wire       granted_i,

    input  wire [ 9:0] has_credit_i,
    output wire        ready_o,
    output wire [ 3:0] target_o,      // The output VC that it holds
    output wire [21:0] front_o,
    input  wire        pop_i
);
  localparam TAIL = 20;
  localparam [1:0] IDLE = 0, WAITING = 1, ACTIVE = 2;

  reg [1:0] state_q, permitted_q;
  reg [2:0] port_q;
  reg vc_q;

  wire empty;
  wire [2:0] port;
  wire [1:0] permitted;

  vc_fifo fifo (
      .clk_i  (clk_i),
      .reset_i(reset_i),
      .push_i (push_i),
      .flit_i (flit_i),
      .pop_i  (pop_i),
      .front_o(front_o),
      .empty_o(empty)
  );

  vc_routing #(
      .PORT(PORT),
      .VC  (VC)
  ) routing (
      .destination_i(front_o[13:0]),
      .address_i    (address_i),
      .last_i       (last_i),
      .torus_i      (torus_i),
      .loopback_i   (loopback_i),
      .port_o       (port),
      .permitted_o  (permitted)
  );

  wire [9:0] wanted = state_q == WAITING ? {8'b0, permitted_q} << {port_q, 1'b0} : 10'b0;

  round_robin_arbiter #(
      .N(10)
  ) choice (
      .clk_i    (clk_i),
      .reset_i  (reset_i),
      .request_i(wanted & free_i),
      .advance_i(granted_i),
      .grant_o  (asks_o)
  );

  assign target_o = {port_q, vc_q};
  assign ready_o  = state_q == ACTIVE && !empty && has_credit_i[target_o];

  always @(posedge clk_i)
    if (reset_i) begin
      state_q     <= IDLE;
      port_q      <= 3'd0;
      permitted_q <= 2'b0;
      vc_q        <= 1'b0;
    end else if (state_q == IDLE && !empty) begin
      state_q     <= WAITING;
      port_q      <= port;
      permitted_q <= permitted;
    end else if (granted_i) begin
      state_q <= ACTIVE;
      vc_q    <= asks_o[{port_q, 1'b1}];
    end else if (pop_i && front_o[TAIL]) state_q <= IDLE;
endmodule
