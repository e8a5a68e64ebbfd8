// The 32 barrier and eureka units (Scott and Thorson, 6). Every word here has a bit for each unit, so all units work
// at once. A port's signals are its eurekas above its barriers.
//
// Timing: signals_o follows signals_i in the same cycle. A write takes effect at the clock edge, and empties the
// unit's arrived set whatever else happens to it. Reset is synchronous.
module t3e_barriers (
    input wire clk_i,
    input wire reset_i,

    // By port.
    input  wire [7*64-1:0] signals_i,
    output wire [7*64-1:0] signals_o,

    // One unit's register.
    input  wire [ 4:0] unit_i,
    input  wire        write_i,
    input  wire [ 6:0] children_i,
    input  wire [ 2:0] parent_i,
    output wire [ 6:0] children_o,
    output wire [ 2:0] parent_o,
    output wire [ 6:0] arrived_o
);
  wire [31:0] written = {31'b0, write_i} << unit_i;

  wire [31:0] parent_bits[0:2];
  wire [31:0] parents[0:6], children[0:6], absent[0:6];

  reg [63:0] from_parent, from_child;
  reg [31:0] has_parent, waits;
  always @* begin : gather
    integer p;
    from_parent = 64'b0;
    from_child = 64'b0;
    has_parent = 32'b0;
    waits = 32'b0;
    for (p = 0; p < 7; p = p + 1) begin
      from_parent = from_parent | signals_i[64*p+:64] & {2{parents[p]}};
      from_child = from_child | signals_i[64*p+:64] & {2{children[p]}};
      has_parent = has_parent | parents[p];
      waits = waits | absent[p];
    end
  end

  wire [31:0] complete = from_child[31:0] & ~waits;
  wire [63:0] up = {from_child[63:32], complete};
  wire [63:0] down = from_parent | up & ~{2{has_parent}};

  genvar n;
  generate
    for (n = 0; n < 3; n = n + 1) begin : parent_field
      reg [31:0] bit_q;
      always @(posedge clk_i) bit_q <= reset_i ? 32'b0 : bit_q & ~written | {32{parent_i[n]}} & written;
      assign parent_bits[n] = bit_q;
      assign parent_o[n] = bit_q[unit_i];
    end

    for (n = 0; n < 7; n = n + 1) begin : ports
      localparam [2:0] CODE = n + 1;
      reg [31:0] child_q, arrived_q;

      wire [31:0] parent = n == 6 ? 32'b0 : ~({32{CODE[2]}} ^ parent_bits[2] | {32{CODE[1]}} ^ parent_bits[1] |
          {32{CODE[0]}} ^ parent_bits[0]);
      wire [31:0] child = child_q & ~parent;
      wire [31:0] arrived = arrived_q | signals_i[64*n+:32] & child;

      assign parents[n] = parent;
      assign children[n] = child;
      assign absent[n] = child & ~arrived;
      assign signals_o[64*n+:64] = up & {2{parent}} | down & {2{child}};
      assign children_o[n] = child_q[unit_i];
      assign arrived_o[n] = arrived_q[unit_i];

      always @(posedge clk_i) begin
        child_q   <= reset_i ? 32'b0 : child_q & ~written | {32{children_i[n]}} & written;
        arrived_q <= reset_i ? 32'b0 : arrived & ~complete & ~written;
      end
    end
  endgenerate
endmodule
