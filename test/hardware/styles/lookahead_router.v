// An xy mesh router with look-ahead routes, two VCs and four credits for each. Packets keep their VC.
//
// Each bus has 22 bits for each of x+, x-, y+, y- and the local port, from the left: {active, valid, vc, flit, credit,
// credit's vc}. The credit is for the flits that go the other way. A flit is {head, data}, and a header's data is
// {port[2:0], 2 spare bits, length[2:0], x[3:0], y[3:0]}. Up to four flits follow it. Its port is the output to take here,
// from 0 to 4, and the router replaces it with the one to take at the next router.
//
// A flit on a link that is not active is dropped. That, or a header whose port does not exist, raises error_o until reset.
//
// FAULT: 0 none, 1 y before x whatever the header's port, 2 fixed priority, 3 leaked credits, 4 overwritten FIFO,
// 5 interleaved packets, 6 a flit on the wrong VC, 7 packets on the wrong VC.
module lookahead_router #(
    parameter integer FAULT = 0
) (
    input  wire         clk_i,
    input  wire         rst_ni,
    input  wire [  7:0] address_i,  // {x, y}
    // verilator lint_off LITENDIAN
    input  wire [0:109] links_i,
    output wire [0:109] links_o,
    // verilator lint_on LITENDIAN
    output wire         error_o
);
  wire [84:0] in_flit, out_flit;
  wire [9:0] push, freed, open, out_valid, unused_room;
  wire [14:0] in_port;
  wire [4:0] last, wrong;
  reg error_q;

  assign error_o = error_q;
  always @(posedge clk_i) error_q <= rst_ni && (error_q || |wrong);

  genvar p, v;
  generate
    for (p = 0; p < 5; p = p + 1) begin : ports
      wire active, valid, vc, head, credit, credit_vc;
      wire [15:0] data;
      assign {active, valid, vc, head, data, credit, credit_vc} = links_i[22*p+:22];

      wire [2:0] own_choice, next_port;
      wire [2:0] port = FAULT == 1 ? own_choice : data[15:13];
      wire [3:0] next_x = address_i[7:4] + {3'b0, port == 3'd0} - {3'b0, port == 3'd1};
      wire [3:0] next_y = address_i[3:0] + {3'b0, port == 3'd2} - {3'b0, port == 3'd3};
      xy_route #(.FAULT(FAULT)) here (.at_i(address_i), .to_i(data[7:0]), .port_o(own_choice));
      xy_route ahead (.at_i({next_x, next_y}), .to_i(data[7:0]), .port_o(next_port));

      // Both VCs can free a slot in one cycle, so their credits queue for the wire.
      wire [1:0] owing, repaid, ending;
      rr_arbiter repay (.clk_i(clk_i), .rst_ni(rst_ni), .request_i(owing), .grant_o(repaid));

      assign in_flit[17*p+:17] = {head, head ? next_port : data[15:13], data[12:0]};
      assign in_port[3*p+:3] = port;
      assign last[p] = ending[vc];
      assign wrong[p] = valid && (!active || head && data[15:13] > 3'd4);
      assign links_o[22*p+:22] = {1'b1, |out_valid[2*p+:2], out_valid[2*p+1], out_flit[17*p+:17], |repaid, repaid[1]};

      for (v = 0; v < 2; v = v + 1) begin : lanes
        reg [2:0] to_come_q, owed_q, credits_q;
        wire [2:0] to_come = head ? data[10:8] : to_come_q - 3'd1;

        assign push[2*p+v] = active && valid && vc == v;
        assign ending[v] = to_come == 3'd0;
        assign owing[v] = owed_q != 3'd0;
        assign open[2*p+v] = credits_q != 3'd0;

        always @(posedge clk_i)
          if (!rst_ni) {to_come_q, owed_q, credits_q} <= {3'd0, 3'd0, 3'd4};
          else begin
            if (push[2*p+v]) to_come_q <= to_come;
            owed_q <= owed_q + {2'b0, freed[2*p+v]} - {2'b0, repaid[v]};
            credits_q <= credits_q + {2'b0, credit && credit_vc == v} - {2'b0, out_valid[2*p+v]};
          end
      end
    end
  endgenerate

  vc_switch #(.WIDTH(17), .FAULT(FAULT)) core (
      .clk_i(clk_i), .rst_ni(rst_ni), .in_push_i(push), .in_flit_i(in_flit), .in_last_i(last),
      .in_port_i(in_port), .in_room_o(unused_room), .in_freed_o(freed),
      .out_open_i(open), .out_valid_o(out_valid), .out_flit_o(out_flit), .out_taken_i(5'b11111));
endmodule
