// The registers that maintenance flits reach, with the performance counters (Scott and Thorson, 8). Those of the
// barrier units are in t3e_barriers.
//
// Timing: a write takes effect at the clock edge and overrides a count. A read's reply is on reply_o in the next
// cycle. Reset is synchronous.
module t3e_registers (
    input wire clk_i,
    input wire reset_i,

    input  wire        read_i,
    input  wire        write_i,
    input  wire [ 7:0] number_i,
    input  wire [27:0] value_i,     // For a read, the route of the reply
    output reg         replies_o,
    output reg  [69:0] reply_o,

    output reg  [18:0] whoami_o,
    output wire [47:0] vc_table_o,  // By output, then coordinate
    output reg         discarding_o,

    input wire [10:0] events_i,  // What FLITS0 to FLITS6, ADAPTED, SHORTED, DAMAGED and DISCARDED count

    output wire        unit_write_o,
    input  wire [27:0] unit_value_i
);
  localparam [7:0] WHOAMI = 8'h00, VC_PLUS = 8'h01, VC_MINUS = 8'h02, CONTROL = 8'h03;
  localparam [7:0] FLITS0 = 8'h08, ADAPTED = 8'h10, BSU0 = 8'h20;

  reg [23:0] plus_q, minus_q;
  assign vc_table_o = {minus_q[23:16], plus_q[23:16], minus_q[15:8], plus_q[15:8], minus_q[7:0], plus_q[7:0]};

  wire is_unit = number_i[7:5] == BSU0[7:5];
  assign unit_write_o = write_i && is_unit;

  always @(posedge clk_i)
    if (reset_i) begin
      whoami_o <= 19'b0;
      plus_q <= 24'b0;
      minus_q <= 24'b0;
      discarding_o <= 1'b0;
    end else if (write_i)
      case (number_i)
        WHOAMI: whoami_o <= value_i[18:0];
        VC_PLUS: plus_q <= value_i[23:0];
        VC_MINUS: minus_q <= value_i[23:0];
        CONTROL: discarding_o <= value_i[0];
        default: ;
      endcase

  wire [27:0] counts[0:10];  // 0 but for the one that is addressed

  genvar n;
  generate
    for (n = 0; n < 11; n = n + 1) begin : counters
      localparam [7:0] NUMBER = n < 7 ? FLITS0 + n : ADAPTED + n - 7;
      reg [27:0] count_q;
      assign counts[n] = number_i == NUMBER ? count_q : 28'b0;

      always @(posedge clk_i)
        if (reset_i) count_q <= 28'b0;
        else if (write_i && number_i == NUMBER) count_q <= value_i;
        else if (events_i[n]) count_q <= count_q + 28'd1;
    end
  endgenerate

  reg [27:0] value;
  always @* begin : reading
    integer i;
    case (number_i)
      WHOAMI: value = {9'b0, whoami_o};
      VC_PLUS: value = {4'b0, plus_q};
      VC_MINUS: value = {4'b0, minus_q};
      CONTROL: value = {27'b0, discarding_o};
      default: value = is_unit ? unit_value_i : 28'b0;
    endcase
    for (i = 0; i < 11; i = i + 1) value = value | counts[i];
  end

  always @(posedge clk_i) begin
    replies_o <= !reset_i && read_i;
    if (read_i) reply_o <= {6'h32, number_i, value_i, value};
  end
endmodule
