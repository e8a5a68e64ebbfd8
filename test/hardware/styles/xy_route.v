// The output that leads along x, then along y. Ports 0 to 4 are x+, x-, y+, y- and the local one.
//
// FAULT 1 goes along y first.
module xy_route #(
    parameter integer FAULT = 0
) (
    input  wire [7:0] at_i,   // {x, y}
    input  wire [7:0] to_i,
    output wire [2:0] port_o
);
  wire x_left = to_i[7:4] != at_i[7:4];
  wire y_left = to_i[3:0] != at_i[3:0];

  assign port_o = x_left && !(FAULT == 1 && y_left) ? {2'd0, to_i[7:4] < at_i[7:4]}
                : y_left ? {2'd1, to_i[3:0] < at_i[3:0]} : 3'd4;
endmodule
