// An AXI-Stream switch with three inputs and four outputs, port 0 in the lowest bits of each bus. Each input has a FIFO.
// The tdest of a packet's first beat picks its output, and is not passed on: 0 to 2, 3, 4 to 9 and 10 to 15 go to outputs
// 0 to 3. Every output follows from the state alone, and an offer stands until it is taken.
//
// FAULT: 0 none, 1 tdest 10 goes to output 2, 2 fixed priority, 3 leaked slots, 4 overwritten FIFO, 5 interleaved packets.
module crossbar_router #(
    parameter integer FAULT = 0
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire [47:0] s_axis_tdata_i,
    input  wire [11:0] s_axis_tdest_i,
    input  wire [ 2:0] s_axis_tlast_i,
    input  wire [ 2:0] s_axis_tvalid_i,
    output wire [ 2:0] s_axis_tready_o,

    output wire [63:0] m_axis_tdata_o,
    output wire [ 3:0] m_axis_tlast_o,
    output wire [ 3:0] m_axis_tvalid_o,
    input  wire [ 3:0] m_axis_tready_i
);
  wire [50:0] in_flit;
  wire [67:0] out_flit;
  wire [8:0] port;
  wire [2:0] unused_freed;

  function [2:0] route(input [3:0] tdest);
    route = tdest <= 4'd2 ? 3'd0 : tdest == 4'd3 ? 3'd1 : tdest <= (FAULT == 1 ? 4'd10 : 4'd9) ? 3'd2 : 3'd3;
  endfunction

  genvar p;
  generate
    for (p = 0; p < 3; p = p + 1) begin : inputs
      assign in_flit[17*p+:17] = {s_axis_tlast_i[p], s_axis_tdata_i[16*p+:16]};
      assign port[3*p+:3] = route(s_axis_tdest_i[4*p+:4]);
    end
    for (p = 0; p < 4; p = p + 1) begin : outputs
      assign {m_axis_tlast_o[p], m_axis_tdata_o[16*p+:16]} = out_flit[17*p+:17];
    end
  endgenerate

  vc_switch #(.INS(3), .OUTS(4), .VCS(1), .WIDTH(17), .FAULT(FAULT)) core (
      .clk_i(clk_i), .rst_ni(rst_ni), .in_push_i(s_axis_tvalid_i & s_axis_tready_o), .in_flit_i(in_flit),
      .in_last_i(s_axis_tlast_i), .in_port_i(port), .in_room_o(s_axis_tready_o), .in_freed_o(unused_freed),
      .out_open_i(4'hf), .out_valid_o(m_axis_tvalid_o), .out_flit_o(out_flit), .out_taken_i(m_axis_tready_i));
endmodule
