// The 5 x 5 wavefront arbiter of Lu, "Efficient Multiprocessor Communications", Fig. 5.2. Cell (i, o), from input i to
// output o, is bit 5 * i + o and lies on wavefront (i + o) mod 5.
//
// Timing: grant_o follows request_i in the same cycle, with at most one cell for each input and each output. The
// priority moves at the clock edge. Reset is synchronous.
// Fairness: the first wavefront that has a request is granted whole and then goes last. So a request that stays high
// waits for at most four cycles.
module vc_wavefront_arbiter (
    input  wire        clk_i,
    input  wire        reset_i,
    input  wire [24:0] request_i,
    output reg  [24:0] grant_o
);
  reg [2:0] top_q, next_top;

  // Two laps over the wavefronts stand in for a ring, which would be a combinational loop. The first starts at the
  // top. In the second, a cell that was already visited finds its input or its output taken.
  always @* begin : sweep
    integer wave, i;
    reg [4:0] inputs_taken, outputs_taken;
    grant_o = 25'b0;
    inputs_taken = 5'b0;
    outputs_taken = 5'b0;
    next_top = top_q;
    for (wave = 0; wave < 9; wave = wave + 1)
      for (i = 0; i < 5; i = i + 1)
        if (wave >= top_q && request_i[5*i+(wave+5-i)%5] && !inputs_taken[i] && !outputs_taken[(wave+5-i)%5]) begin
          if (inputs_taken == 5'b0) next_top = wave < 4 ? wave[2:0] + 3'd1 : wave[2:0] - 3'd4;
          grant_o[5*i+(wave+5-i)%5] = 1'b1;
          inputs_taken[i] = 1'b1;
          outputs_taken[(wave+5-i)%5] = 1'b1;
        end
  end

  always @(posedge clk_i) top_q <= reset_i ? 3'd0 : next_top;
endmodule
