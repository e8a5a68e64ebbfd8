// One copy of a channel's distributed arbitration (Mudawwar, 3.4). Everything on the channel has one, and since all
// read the same Pri lines, all name the same driver.
//
// Timing: wins_o follows pri_i in the same tick. driver_o changes at second edges. Reset is synchronous.
// Fairness: round-robin, so a way that keeps requesting waits for at most WAYS - 1 cycles. After a cycle without a
// request, the lowest way goes first.
module mway_channel_arbitrator #(
    parameter WAYS = 8
) (
    input  wire            clk_i,
    input  wire            reset_i,
    input  wire            second_i,
    input  wire [     4:0] way_i,
    input  wire [WAYS-1:0] pri_i,
    output wire [     4:0] driver_o,  // The way that has this cycle
    output wire            wins_o     // way_i gets the next
);
  localparam integer LAST = WAYS - 1;

  wire idle = pri_i == 0;
  wire [WAYS-1:0] grant;

  round_robin_arbiter #(
      .N(WAYS)
  ) arbiter (
      .clk_i    (clk_i),
      .reset_i  (reset_i || second_i && idle),
      .request_i(pri_i),
      .advance_i(second_i),
      .grant_o  (grant)
  );

  reg [4:0] winner, driver_q;

  always @* begin : encode
    integer w;
    winner = LAST[4:0];
    for (w = 0; w < WAYS; w = w + 1) if (grant[w]) winner = w[4:0];
  end

  always @(posedge clk_i)
    if (reset_i) driver_q <= LAST[4:0];
    else if (second_i) driver_q <= winner;

  assign driver_o = driver_q;
  assign wins_o   = !idle && winner == way_i;
endmodule
