// A stop on a one-way ring, at X. A flit is {tail, data[15:0]}, and a header has its destination in the low four bits.
// A packet starts on the link only when the next stop has returned all its credits, as where a buffer holds one packet
// at a time. Port 0 is the link and port 1 the host, and the link comes first.
module all_credits (
    input wire       clk_i,
    input wire       rst_ni,
    input wire [3:0] x_i,

    input  wire [16:0] link_flit_i, host_flit_i,
    input  wire        link_valid_i, host_valid_i, link_credit_i, host_ready_i,
    output wire [16:0] link_flit_o, host_flit_o,
    output wire        link_valid_o, host_valid_o, host_ready_o,
    output reg         link_credit_o
);
  reg [16:0] flits_q[0:127];
  reg [6:0] write_q, read_q, used_q;
  reg ejecting_q, passing_q, injecting_q;

  wire [16:0] front = flits_q[read_q];
  wire empty = write_q == read_q;
  wire ejects = !empty && (ejecting_q || !passing_q && front[3:0] == x_i);
  wire is_free = used_q == 0 && !passing_q && !injecting_q;
  wire has_credit = used_q < 7'd100;
  wire passes = !empty && !ejects && (is_free || passing_q && has_credit);
  wire injects = host_valid_i && host_ready_o;
  wire pop = passes || ejects && host_ready_i;

  assign host_ready_o = is_free && !passes || injecting_q && has_credit;
  assign {host_valid_o, host_flit_o} = {ejects, front};
  assign {link_valid_o, link_flit_o} = {passes || injects, passes ? front : host_flit_i};

  always @(posedge clk_i)
    if (!rst_ni) {write_q, read_q, used_q, ejecting_q, passing_q, injecting_q, link_credit_o} <= 25'b0;
    else begin
      used_q <= used_q + {6'b0, link_valid_o} - {6'b0, link_credit_i};
      if (link_valid_i) flits_q[write_q] <= link_flit_i;
      write_q <= write_q + {6'b0, link_valid_i};
      read_q <= read_q + {6'b0, pop};
      link_credit_o <= pop;
      if (ejects && host_ready_i) ejecting_q <= !front[16];
      if (passes) passing_q <= !front[16];
      if (injects) injecting_q <= !host_flit_i[16];
    end
endmodule
