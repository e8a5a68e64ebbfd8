// The example mesh router behind channels with credits. Each input has a FIFO of four flits, and returns a credit
// in the cycle after one leaves it. Every output follows from the state alone.
module credit_router (
    input wire       clk_i,
    input wire       rst_ni,
    input wire [3:0] x_i,
    input wire [3:0] y_i,

    input  wire [84:0] in_flit_i,
    input  wire [ 4:0] in_valid_i,
    output reg  [ 4:0] in_credit_o,

    output wire [84:0] out_flit_o,
    output wire [ 4:0] out_valid_o,
    input  wire [ 4:0] out_credit_i
);
  wire [84:0] fronts;
  wire [4:0] empty, ready, offers, has_credit;

  mesh_router core (
      .clk_i      (clk_i),
      .rst_ni     (rst_ni),
      .x_i        (x_i),
      .y_i        (y_i),
      .in_flit_i  (fronts),
      .in_valid_i (~empty),
      .in_ready_o (ready),
      .out_flit_o (out_flit_o),
      .out_valid_o(offers),
      .out_ready_i(has_credit)
  );

  assign out_valid_o = offers & has_credit;
  always @(posedge clk_i) in_credit_o <= rst_ni ? ready & ~empty : 5'b0;

  genvar p;
  generate
    for (p = 0; p < 5; p = p + 1) begin : ports
      reg [2:0] credits_q;

      flit_fifo #(
          .WIDTH(17),
          .DEPTH(4)
      ) fifo (
          .clk_i  (clk_i),
          .reset_i(!rst_ni),
          .push_i (in_valid_i[p]),
          .data_i (in_flit_i[17*p+:17]),
          .pop_i  (ready[p]),
          .front_o(fronts[17*p+:17]),
          .empty_o(empty[p]),
          .full_o ()
      );

      assign has_credit[p] = credits_q != 3'd0;
      always @(posedge clk_i) credits_q <= rst_ni ? credits_q + {2'b0, out_credit_i[p]} - {2'b0, out_valid_o[p]} : 3'd4;
    end
  endgenerate
endmodule
