// Sound one-way ring stop of N. [17:16] is the hops still to go. A packet that has arrived and finds eject full goes round again: N-1 hops.
module offset_ring #(parameter N=3)(input clk, input rst_n, input [17:0] w_d, input w_v, input [17:0] i_d, input i_v, output i_r,
  output reg [17:0] e_d, output reg e_v, output reg [17:0] o_d, output reg o_v, input o_r);
  wire room = !o_v || o_r, ej = w_v && w_d[17:16] == 0 && room, on = w_v && !ej;
  wire [17:0] d = on ? w_d : i_d; wire [1:0] left = d[17:16] == 0 ? N - 1 : d[17:16] - 1;
  assign i_r = !on;
  always @(posedge clk) if (!rst_n) {e_d,e_v,o_d,o_v} <= 0; else begin
    e_v <= on || i_v; e_d <= {left, d[15:0]};
    if (room) {o_v, o_d} <= {ej, w_d};
  end
endmodule
