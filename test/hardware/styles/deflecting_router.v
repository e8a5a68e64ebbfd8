// A bufferless router at X, Y of a one-way torus. A packet is one flit. It goes east (x+), then north (y+), and leaves
// each router one cycle after it enters. The north and eject outputs share their data wires.
//
// Priority is fixed. A packet from the south always has its way. One from the west that loses the shared wires to it is
// deflected east, and goes round its ring again. The host comes last, so inject_ready_o depends on every input.
//
// FAULT: 0 none, 1 y before x, 4 a packet that loses is overwritten instead of deflected, 8 every fourth packet from the
// west that could have the shared wires is deflected all the same.
module deflecting_router #(
    parameter integer X     = 0,
    parameter integer Y     = 0,
    parameter integer FAULT = 0
) (
    input wire clk_i,
    input wire rst_ni,

    input  wire [ 3:0] west_x_i, west_y_i, south_x_i, south_y_i, inject_x_i, inject_y_i,
    input  wire [15:0] west_data_i, south_data_i, inject_data_i,
    input  wire        west_valid_i, south_valid_i, inject_valid_i,
    output wire        inject_ready_o,

    output wire [ 3:0] east_x_o, east_y_o, north_x_o, north_y_o,
    output wire [15:0] east_data_o, north_data_o,
    output wire        east_valid_o, north_valid_o, eject_valid_o
);
  reg [24:0] east_q, north_q;  // {valid, x, y, data}
  reg [1:0] turns_q;

  // Whether each packet asks for the shared wires.
  wire [31:0] own_x = X, own_y = Y;
  wire west_up = {28'b0, west_x_i} == own_x || FAULT == 1 && {28'b0, west_y_i} != own_y;
  wire south_up = {28'b0, south_x_i} == own_x || FAULT == 1 && {28'b0, south_y_i} != own_y;
  wire inject_up = {28'b0, inject_x_i} == own_x || FAULT == 1 && {28'b0, inject_y_i} != own_y;

  wire collision = west_valid_i && south_valid_i && west_up == south_up;
  wire free_turn = west_valid_i && west_up && !south_valid_i;
  wire deflect = collision || FAULT == 8 && free_turn && &turns_q;
  wire west_goes = west_valid_i && !(FAULT == 4 && collision);

  // Who has each output: {north, east}.
  wire [1:0] south_has = south_valid_i ? {south_up, !south_up} : 2'b0;
  wire [1:0] west_has = west_goes ? {west_up, !west_up} ^ {2{deflect}} : 2'b0;
  wire [1:0] inject_may = {inject_up, !inject_up} & ~(south_has | west_has);
  wire [1:0] inject_has = inject_valid_i ? inject_may : 2'b0;

  wire [24:0] south = {1'b1, south_x_i, south_y_i, south_data_i};
  wire [24:0] west = {1'b1, west_x_i, west_y_i, west_data_i};
  wire [24:0] inject = {1'b1, inject_x_i, inject_y_i, inject_data_i};
  wire arrived = {28'b0, north_x_o} == own_x && {28'b0, north_y_o} == own_y;

  assign inject_ready_o = |inject_may;
  assign {east_valid_o, east_x_o, east_y_o, east_data_o} = east_q;
  assign {north_x_o, north_y_o, north_data_o} = north_q[23:0];
  assign north_valid_o = north_q[24] && !arrived;
  assign eject_valid_o = north_q[24] && arrived;

  always @(posedge clk_i)
    if (!rst_ni) {east_q, north_q, turns_q} <= 52'b0;
    else begin
      east_q  <= south_has[0] ? south : west_has[0] ? west : inject_has[0] ? inject : 25'b0;
      north_q <= south_has[1] ? south : west_has[1] ? west : inject_has[1] ? inject : 25'b0;
      turns_q <= turns_q + {1'b0, free_turn};
    end
endmodule
