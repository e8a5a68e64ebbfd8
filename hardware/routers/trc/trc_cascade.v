// A node of three or four dimensions: two Torus Routing Chips, the first one's eject wired to the second one's inject.
// docs/trc.md describes it under "Cascades".
//
// Timing and fairness: those of trc_router, for each chip that a packet passes through.
module trc_cascade (
    input  wire       clk_i,
    input  wire       reset_i,
    input  wire [2:0] further_i,
    input  wire [3:0] dateline_i,
    output wire       ready_o,

    input  wire [7:0] xin_data_i,
    input  wire [1:0] xin_req_i,
    output wire [1:0] xin_ack_o,
    output wire [7:0] xout_data_o,
    output wire [1:0] xout_req_o,
    input  wire [1:0] xout_ack_i,

    input  wire [7:0] yin_data_i,
    input  wire [1:0] yin_req_i,
    output wire [1:0] yin_ack_o,
    output wire [7:0] yout_data_o,
    output wire [1:0] yout_req_o,
    input  wire [1:0] yout_ack_i,

    input  wire [7:0] zin_data_i,
    input  wire [1:0] zin_req_i,
    output wire [1:0] zin_ack_o,
    output wire [7:0] zout_data_o,
    output wire [1:0] zout_req_o,
    input  wire [1:0] zout_ack_i,

    input  wire [7:0] win_data_i,
    input  wire [1:0] win_req_i,
    output wire [1:0] win_ack_o,
    output wire [7:0] wout_data_o,
    output wire [1:0] wout_req_o,
    input  wire [1:0] wout_ack_i,

    input  wire [7:0] inject_data_i,
    input  wire       inject_req_i,
    output wire       inject_ack_o,
    output wire [7:0] eject_data_o,
    output wire       eject_req_o,
    input  wire       eject_ack_i
);
  wire [7:0] between_data;
  wire between_req, between_ack;
  wire [1:0] ready;
  assign ready_o = &ready;

  // The relative z and w pass through this chip, and a zero among them is no tail.
  trc_router first (
      .clk_i        (clk_i),
      .reset_i      (reset_i),
      .further_i    (further_i + 3'd2),
      .dateline_i   (dateline_i[1:0]),
      .ready_o      (ready[0]),
      .xin_data_i   (xin_data_i),
      .xin_req_i    (xin_req_i),
      .xin_ack_o    (xin_ack_o),
      .xout_data_o  (xout_data_o),
      .xout_req_o   (xout_req_o),
      .xout_ack_i   (xout_ack_i),
      .yin_data_i   (yin_data_i),
      .yin_req_i    (yin_req_i),
      .yin_ack_o    (yin_ack_o),
      .yout_data_o  (yout_data_o),
      .yout_req_o   (yout_req_o),
      .yout_ack_i   (yout_ack_i),
      .inject_data_i(inject_data_i),
      .inject_req_i (inject_req_i),
      .inject_ack_o (inject_ack_o),
      .eject_data_o (between_data),
      .eject_req_o  (between_req),
      .eject_ack_i  (between_ack)
  );

  trc_router second (
      .clk_i        (clk_i),
      .reset_i      (reset_i),
      .further_i    (further_i),
      .dateline_i   (dateline_i[3:2]),
      .ready_o      (ready[1]),
      .xin_data_i   (zin_data_i),
      .xin_req_i    (zin_req_i),
      .xin_ack_o    (zin_ack_o),
      .xout_data_o  (zout_data_o),
      .xout_req_o   (zout_req_o),
      .xout_ack_i   (zout_ack_i),
      .yin_data_i   (win_data_i),
      .yin_req_i    (win_req_i),
      .yin_ack_o    (win_ack_o),
      .yout_data_o  (wout_data_o),
      .yout_req_o   (wout_req_o),
      .yout_ack_i   (wout_ack_i),
      .inject_data_i(between_data),
      .inject_req_i (between_req),
      .inject_ack_o (between_ack),
      .eject_data_o (eject_data_o),
      .eject_req_o  (eject_req_o),
      .eject_ack_i  (eject_ack_i)
  );
endmodule
