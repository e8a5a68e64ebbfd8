// Dimension-order routing (Lu, "Efficient Multiprocessor Communications", 4.1) for the head in one input VC.
//
// Timing: combinational. Ports 0 to 4 are x+, x-, y+, y- and the host's.
module vc_routing #(
    parameter PORT = 0,
    parameter VC = 0
) (
    input  wire [13:0] destination_i,
    input  wire [13:0] address_i,
    input  wire [13:0] last_i,
    input  wire        torus_i,
    input  wire        loopback_i,
    output wire [ 2:0] port_o,
    output wire [ 1:0] permitted_o     // A bit for each VC of that port
);
  localparam [2:0] HOST = 4;

  wire [1:0] differs, minus, torus_vc;  // By dimension

  genvar n;
  generate
    for (n = 0; n < 2; n = n + 1) begin : dimensions
      wire [6:0] there = destination_i[7*n+:7];
      wire [6:0] here = address_i[7*n+:7];
      wire above = there > here;

      // Signed, because a node outside the torus can make the way forwards negative.
      wire signed [9:0] size = {3'b0, last_i[7*n+:7]} + 10'd1;
      wire signed [9:0] forwards = {3'b0, there} - {3'b0, here} + (above ? 10'd0 : size);
      wire signed [9:0] twice = forwards <<< 1;
      wire shorter_backwards = twice == size ? here[0] : twice > size;

      assign differs[n] = there != here && !(loopback_i && PORT < 4 && PORT / 2 >= n);
      assign minus[n] = torus_i ? shorter_backwards : !above;
      assign torus_vc[n] = PORT / 2 == n ? VC == 1 : minus[n] == above;
    end
  endgenerate

  wire dimension = !differs[0];
  assign port_o = |differs ? {1'b0, dimension, minus[dimension]} : HOST;
  assign permitted_o = |differs && torus_i ? 2'b01 << torus_vc[dimension] : 2'b11;
endmodule
