// Gives each free deterministic output VC to one of the heads that ask for it (Scott and Thorson, 7). The buffers
// remember what they own.
//
// Timing: won_o follows the requests in the same cycle. Reset is synchronous.
// Fairness: each output VC is round-robin over all 35 buffers, a packet at a time.
module t3e_vc_allocator (
    input wire clk_i,
    input wire reset_i,

    // By buffer: 5 * input + VC.
    input  wire [    34:0] asks_i,
    input  wire [    34:0] owns_i,
    input  wire [35*6-1:0] targets_i,
    output reg  [    34:0] won_o,

    output wire [6:0] adaptive_owned_o  // By output
);
  // Each bit of a target across all buffers, so that one comparison serves them all.
  wire [34:0] planes[0:5];
  wire [34:0] grants[0:27];

  genvar b, n, o, v;
  generate
    for (n = 0; n < 6; n = n + 1) begin : bits
      wire [34:0] plane;
      for (b = 0; b < 35; b = b + 1) begin : buffers
        assign plane[b] = targets_i[6*b+n];
      end
      assign planes[n] = plane;
    end

    for (o = 0; o < 7; o = o + 1) begin : outputs
      wire [34:0] here = (o[2] ? planes[5] : ~planes[5]) & (o[1] ? planes[4] : ~planes[4]) &
          (o[0] ? planes[3] : ~planes[3]);
      assign adaptive_owned_o[o] = |(owns_i & here & planes[2]);

      for (v = 0; v < 4; v = v + 1) begin : vcs
        if (o == 6 && v[0]) begin : absent
          assign grants[4*o+v] = 35'b0;
        end else begin : present
          wire [34:0] aimed = here & ~planes[2] & (v[1] ? planes[1] : ~planes[1]) & (v[0] ? planes[0] : ~planes[0]);
          wire [34:0] grant;
          assign grants[4*o+v] = grant;

          t3e_round_robin #(
              .N(35)
          ) arbiter (
              .clk_i    (clk_i),
              .reset_i  (reset_i),
              .request_i(|(owns_i & aimed) ? 35'b0 : asks_i & aimed),
              .grant_o  (grant),
              .served_i (grant),
              .past_i   (1'b1)
          );
        end
      end
    end
  endgenerate

  always @* begin : winners
    integer i;
    won_o = 35'b0;
    for (i = 0; i < 28; i = i + 1) won_o = won_o | grants[i];
  end
endmodule
