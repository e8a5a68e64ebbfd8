// Direction-order routing of one head (Scott and Thorson, 2.1 to 2.4, 3.2 and 7), in buffer VC of input PORT.
//
// Timing: combinational.
module t3e_route #(
    parameter [2:0] PORT = 0,
    parameter [2:0] VC   = 0
) (
    input wire [23:0] head_i,
    input wire        response_i,
    input wire [18:0] whoami_i,
    input wire [47:0] vc_table_i,  // By output, then coordinate

    output wire [5:0] target_o,  // The deterministic output and its VC, 3 bits each
    output wire       may_adapt_o,
    output wire [2:0] adaptive_port_o
);
  localparam [2:0] XP = 0, XM = 1, YP = 2, YM = 3, ZP = 4, ZM = 5, HOST = 6;

  wire [15:0] distance = head_i[15:0] ^ whoami_i[15:0];
  wire [2:0] unsatisfied = {|distance[15:12], |distance[11:4], |distance[3:0]};
  wire [2:0] plus = unsatisfied & ~head_i[18:16];
  wire [2:0] minus = unsatisfied & head_i[18:16];
  wire [2:0] first = plus[0] ? XP : plus[1] ? YP : plus[2] ? ZP : minus[0] ? XM : minus[1] ? YM : ZM;
  assign adaptive_port_o = minus[2] ? ZM : minus[1] ? YM : minus[0] ? XM : plus[2] ? ZP : plus[1] ? YP : XP;

  wire [2:0] initial_hop = head_i[22:20];
  wire final_hop = head_i[23];
  wire starts = PORT == HOST && initial_hop != 0 && initial_hop != 7;
  wire has_ended = PORT == ZP && final_hop;
  wire travels = !starts && !has_ended && |unsatisfied;

  wire [2:0] coordinate = first[2] ? head_i[14:12] : first[1] ? head_i[6:4] : head_i[2:0];
  wire dateline = PORT[2] ? whoami_i[18] : PORT[1] ? whoami_i[17] : whoami_i[16];
  wire keeps_vc = first == (PORT ^ 3'd1) && VC != 4;
  wire odd = keeps_vc ? VC[0] || dateline : vc_table_i[{first, coordinate}];

  wire [2:0] port = starts ? initial_hop - 3'd1 : travels ? first : final_hop && !has_ended ? ZM : HOST;
  assign target_o = {port, 1'b0, response_i, travels && odd};
  assign may_adapt_o = travels && head_i[19];
endmodule
