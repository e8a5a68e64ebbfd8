// What the status instruction ROUT sets (Lu, 7.6.1): the node's address, the test modes and the tokens.
// Outputs for each input are in the order x+, x-, y+, y-, inject.
//
// Timing: set_o and set_tokens_o follow instr_i in the same cycle. The rest change at the clock edge.
module starp_status (
    input  wire           clk_i,
    input  wire           reset_i,
    input  wire [   15:0] instr_i,
    output wire [    6:0] node_x_o,
    output wire [    6:0] node_y_o,
    output wire [    4:0] test_o,
    output wire [5*2-1:0] test_pairs_o,
    output wire           loopback_o,
    output wire           set_o,
    output wire [    3:0] set_tokens_o
);
  localparam [3:0] ROUT = 4'd1;
  localparam [2:0] SET_ID_HIGH = 3'd1, SET_TOKEN = 3'd2, SET_ID = 3'd3;
  localparam [2:0] SW_SET = 3'd4, SW_RESET = 3'd5, HOST_SET = 3'd6, HOST_RESET = 3'd7;

  reg [6:0] x_q, y_q;
  reg sw_set_q, host_set_q;
  reg [7:0] sw_pairs_q;
  reg [1:0] host_pair_q;

  wire rout = instr_i[15:12] == ROUT;
  wire unused_multicast_flag = instr_i[11];  // It belongs to SrOut
  wire [2:0] mode = instr_i[10:8];
  // The operand has the ports in the order S, W, E, N.
  wire [7:0] pairs = {instr_i[7:6], instr_i[1:0], instr_i[5:4], instr_i[3:2]};

  assign node_x_o = x_q;
  assign node_y_o = y_q;
  assign test_o = {host_set_q, {4{sw_set_q}}};
  assign test_pairs_o = {host_pair_q, sw_pairs_q};
  assign loopback_o = sw_set_q || host_set_q;
  assign set_o = rout && mode == SET_TOKEN;
  assign set_tokens_o = {&pairs[7:6], &pairs[5:4], &pairs[3:2], &pairs[1:0]};

  always @(posedge clk_i)
    if (reset_i) {x_q, y_q, sw_set_q, host_set_q} <= 16'b0;
    else if (rout)
      case (mode)
        SET_ID_HIGH: {x_q[6:4], y_q[6:4]} <= {instr_i[6:4], instr_i[2:0]};
        SET_ID:      {x_q, y_q} <= {3'b0, instr_i[7:4], 3'b0, instr_i[3:0]};
        SW_SET:      {sw_set_q, sw_pairs_q} <= {1'b1, pairs};
        SW_RESET:    sw_set_q <= 1'b0;
        HOST_SET:    {host_set_q, host_pair_q} <= {1'b1, instr_i[1:0]};
        HOST_RESET:  host_set_q <= 1'b0;
        default:     ;
      endcase
endmodule
