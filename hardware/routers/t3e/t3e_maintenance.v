// The switch of the maintenance network, which has no flow control (Scott and Thorson, 8). Inputs 0 to 6 are the
// ports, and input 7 is the reply to a read of this router's registers.
//
// Timing: combinational.
// Fairness: none. Of the flits for one output, or for the registers, the lowest input's eats the others.
module t3e_maintenance (
    input wire [     7:0] valid_i,
    input wire [8*70-1:0] flits_i,

    output wire [     6:0] valid_o,
    output wire [7*70-1:0] flits_o,

    output wire        read_o,
    output wire        write_o,
    output wire [ 7:0] number_o,
    output wire [27:0] value_o
);
  wire [2:0] ports[0:7];
  wire [69:0] onward[0:7];

  genvar i, o;
  generate
    for (i = 0; i < 8; i = i + 1) begin : inputs
      t3e_delta delta (
          .flit_i(flits_i[70*i+:70]),
          .port_o(ports[i]),
          .flit_o(onward[i])
      );
    end

    for (o = 0; o < 8; o = o + 1) begin : outputs
      wire [7:0] bound;
      for (i = 0; i < 8; i = i + 1) begin : rivals
        assign bound[i] = valid_i[i] && ports[i] == o;
      end

      wire [7:0] lowest = bound & -bound;
      wire [2:0] survivor = {|(lowest & 8'hf0), |(lowest & 8'hcc), |(lowest & 8'haa)};

      if (o < 7) begin : link
        assign valid_o[o] = |bound;
        assign flits_o[70*o+:70] = onward[survivor];
      end else begin : registers
        assign read_o   = |bound && onward[survivor][64];
        assign write_o  = |bound && !onward[survivor][64];
        assign number_o = onward[survivor][63:56];
        assign value_o  = onward[survivor][27:0];
      end
    end
  endgenerate
endmodule
