// The wormhole switch inside every buffered router here. It never looks into a flit: the top says which flit ends a
// packet and, with a packet's first flit, which output it is for. A packet for an output that does not exist stays put.
//
// A lane is one VC of one port, numbered VCS * port + VC, and each input lane has a FIFO. Packets keep their VC. Each
// output lane serves whole packets, round-robin over the inputs. The open lanes of an output take turns to offer a
// flit, whether or not it is taken. The offers follow from the state and out_open_i alone.
//
// FAULT 2 gives an output lane to the lowest input. FAULT 3 and 4 are those of flit_fifo. FAULT 5 gives an output lane
// up after every flit. FAULT 6 sends every 8th of a lane's body and tail flits on the next VC, and FAULT 7 every packet.
module vc_switch #(
    parameter integer INS   = 5,
    parameter integer OUTS  = 5,
    parameter integer VCS   = 2,
    parameter integer WIDTH = 18,
    parameter integer FAULT = 0
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire [  INS*VCS-1:0] in_push_i,
    input  wire [INS*WIDTH-1:0] in_flit_i,
    input  wire [      INS-1:0] in_last_i,
    input  wire [    INS*3-1:0] in_port_i,
    output wire [  INS*VCS-1:0] in_room_o,
    output wire [  INS*VCS-1:0] in_freed_o,

    input  wire [  OUTS*VCS-1:0] out_open_i,
    output wire [  OUTS*VCS-1:0] out_valid_o,
    output wire [OUTS*WIDTH-1:0] out_flit_o,
    input  wire [      OUTS-1:0] out_taken_i
);
  localparam WORD = WIDTH + 4;  // {port, last, flit}

  wire [INS*VCS*WORD-1:0] fronts;
  wire [INS*VCS-1:0] waiting;
  wire [INS*VCS*OUTS-1:0] pops;  // By input lane, then output

  genvar l, o, v, i;
  generate
    for (l = 0; l < INS * VCS; l = l + 1) begin : inputs
      reg midway_q;
      reg [2:0] port_q;
      wire [2:0] port = midway_q ? port_q : in_port_i[3*(l/VCS)+:3];

      flit_fifo #(.WIDTH(WORD), .FAULT(FAULT)) fifo (
          .clk_i(clk_i), .rst_ni(rst_ni), .push_i(in_push_i[l]), .room_o(in_room_o[l]),
          .word_i({port, in_last_i[l/VCS], in_flit_i[WIDTH*(l/VCS)+:WIDTH]}), .waiting_o(waiting[l]),
          .front_o(fronts[WORD*l+:WORD]), .pop_i(|pops[OUTS*l+:OUTS]), .freed_o(in_freed_o[l]));

      always @(posedge clk_i)
        if (!rst_ni) {midway_q, port_q} <= 4'b0;
        else if (in_push_i[l]) {midway_q, port_q} <= {!in_last_i[l/VCS], port};
    end

    for (o = 0; o < OUTS; o = o + 1) begin : outputs
      wire [VCS-1:0] able, turn, astray;
      wire [INS*VCS-1:0] chosen;  // The input lane whose flit is on offer
      reg [WIDTH-1:0] flit;
      reg last;
      integer k;

      rr_arbiter #(.N(VCS)) turns (.clk_i(clk_i), .rst_ni(rst_ni), .request_i(able), .grant_o(turn));

      always @* begin
        {last, flit} = {WIDTH + 1{1'b0}};
        for (k = 0; k < INS * VCS; k = k + 1) if (chosen[k]) {last, flit} = fronts[WORD*k+:WIDTH+1];
      end
      assign out_flit_o[WIDTH*o+:WIDTH] = flit;

      for (v = 0; v < VCS; v = v + 1) begin : lanes
        localparam NEXT = (v + 1) % VCS, PREVIOUS = (v + VCS - 1) % VCS;
        reg [INS-1:0] owner_q;
        reg midway_q;
        reg [2:0] followers_q;
        wire [INS-1:0] asking, grant;

        for (i = 0; i < INS; i = i + 1) begin : sources
          localparam L = VCS * i + v;
          assign asking[i] = waiting[L] && fronts[WORD*L+WIDTH+1+:3] == o;
          assign chosen[L] = turn[v] && owner_q[i];
          assign pops[OUTS*L+o] = chosen[L] && out_taken_i[o];
        end

        rr_arbiter #(.N(INS), .FAULT(FAULT)) arbiter (
            .clk_i(clk_i), .rst_ni(rst_ni), .request_i(|owner_q ? {INS{1'b0}} : asking), .grant_o(grant));

        assign astray[v] = FAULT == 7 || FAULT == 6 && midway_q && &followers_q;
        assign able[v] = |(owner_q & asking) && (astray[v] ? out_open_i[VCS*o+NEXT] : out_open_i[VCS*o+v]);
        assign out_valid_o[VCS*o+v] = turn[v] && !astray[v] || turn[PREVIOUS] && astray[PREVIOUS];

        always @(posedge clk_i)
          if (!rst_ni) {owner_q, midway_q, followers_q} <= {INS + 4{1'b0}};
          else if (|grant) owner_q <= grant;
          else if (turn[v] && out_taken_i[o]) begin
            if (last || FAULT == 5) owner_q <= {INS{1'b0}};
            midway_q <= !last;
            followers_q <= followers_q + {2'b0, midway_q};
          end
      end
    end
  endgenerate
endmodule
