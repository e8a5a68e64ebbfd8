// The buffers of one direction, with their allocation and mapping unit, routing logic and buffer arbitrator
// (Mudawwar, 3.2 to 3.4). They take flits from one channel and drive them on the other.
//
// Timing: a first edge takes a flit, acknowledges it and requests the next cycle. A second edge drops the flit that was
// acknowledged and picks the next. So one memory with a registered read holds all the flits. Reset is synchronous.
// Fairness: round-robin over the buffers that are ready, flit by flit. A header gets the highest-numbered free buffer.
module mway_buffer_set #(
    parameter BUFFERS = 4,
    parameter DEPTH = 2,
    parameter WAYS = 8,
    parameter DIMENSIONS = 4
) (
    input wire clk_i,
    input wire reset_i,
    input wire second_i,

    // The registers. here_i is the place of the channel that the set drives.
    input wire                    enabled_i,
    input wire                    ring_i,
    input wire                    adaptive_i,
    input wire                    torus_i,
    input wire [   3*BUFFERS-1:0] classes_i,
    input wire [8*DIMENSIONS-1:0] here_i,
    input wire [8*DIMENSIONS-1:0] last_i,
    input wire [5*DIMENSIONS-1:0] plus_ways_i,
    input wire [5*DIMENSIONS-1:0] minus_ways_i,

    // The channel that it takes from.
    input  wire [             4:0] taking_way_i,
    input  wire [             4:0] driver_i,
    input  wire                    valid_i,
    input  wire [           129:0] flit_i,
    input  wire [             2:0] buf_i,
    input  wire [             4:0] way_i,
    input  wire [             2:0] class_i,
    output wire                    ack_o,
    output wire [WAYS*BUFFERS-1:0] free_o,
    output wire [WAYS*BUFFERS-1:0] full_o,

    // The channel that it drives.
    input  wire [             4:0] driving_way_i,
    input  wire                    wins_i,
    input  wire                    ack_i,
    input  wire [WAYS*BUFFERS-1:0] free_i,
    input  wire [WAYS*BUFFERS-1:0] full_i,
    output wire                    oe_o,
    output wire [           129:0] flit_o,
    output wire [             2:0] buf_o,
    output wire [             4:0] way_o,
    output wire [             2:0] class_o,
    output wire [        WAYS-1:0] pri_o
);
  localparam HEAD = 129, TAIL = 128;
  localparam INDEX_BITS = DEPTH > 1 ? $clog2(DEPTH) : 1;
  localparam BUFFER_BITS = BUFFERS > 1 ? $clog2(BUFFERS) : 1;
  localparam ADDRESS_BITS = BUFFER_BITS + INDEX_BITS;
  localparam [BUFFERS-1:0] NO_BUFFER = 0, BUFFER_0 = 1;
  localparam [WAYS-1:0] NO_WAY = 0, WAY_0 = 1;

  // By buffer.
  wire [BUFFERS-1:0] allocated, mapped, room, full, requests, ready, header, picked;
  wire [INDEX_BITS*BUFFERS-1:0] rears, fronts;
  wire [8*BUFFERS-1:0] sources;
  wire [3*WAYS*BUFFERS-1:0] routes;
  reg [BUFFERS-1:0] driving_q;

  // Allocation and mapping.
  reg [BUFFERS-1:0] in_class, target;

  always @* begin : allocate_or_map
    integer i;
    in_class = NO_BUFFER;
    for (i = 0; i < 3; i = i + 1) if (class_i[i]) in_class = in_class | classes_i[BUFFERS*i+:BUFFERS];

    target = NO_BUFFER;
    if (!flit_i[HEAD]) begin
      for (i = BUFFERS - 1; i >= 0; i = i - 1) if (mapped[i]) target = BUFFER_0 << i;
    end else if (enabled_i && way_i == taking_way_i) begin
      for (i = 0; i < BUFFERS; i = i + 1) if (in_class[i] && !allocated[i]) target = BUFFER_0 << i;
    end
  end

  wire [BUFFERS-1:0] push = valid_i && !second_i ? target & room : NO_BUFFER;
  wire [BUFFERS-1:0] pop = ack_i && second_i ? driving_q : NO_BUFFER;

  wire [3*WAYS-1:0] route;

  mway_routing #(
      .WAYS      (WAYS),
      .DIMENSIONS(DIMENSIONS)
  ) routing (
      .ring_i      (ring_i),
      .adaptive_i  (adaptive_i),
      .torus_i     (torus_i),
      .processor_i (flit_i[4:0]),
      .to_i        (flit_i[8+:8*DIMENSIONS]),
      .here_i      (here_i),
      .last_i      (last_i),
      .plus_ways_i (plus_ways_i),
      .minus_ways_i(minus_ways_i),
      .route_o     (route)
  );

  // The Stat lines of both channels.
  wire [WAYS-1:0] driving_line = WAY_0 << driving_way_i;
  wire [3*WAYS-1:0] available;
  reg [BUFFERS-1:0] receiver_full;

  always @* begin : own_full_lines
    integer i;
    receiver_full = NO_BUFFER;
    for (i = 0; i < WAYS; i = i + 1) if (driving_line[i]) receiver_full = receiver_full | full_i[BUFFERS*i+:BUFFERS];
  end

  genvar w, c, b;
  generate
    for (w = 0; w < WAYS; w = w + 1) begin : ways
      localparam [4:0] WAY = w;
      reg [BUFFERS-1:0] held_up;

      always @* begin : find_held_up
        integer i;
        held_up = NO_BUFFER;
        for (i = 0; i < BUFFERS; i = i + 1)
          if (full[i] && sources[8*i+3+:5] == WAY) held_up = held_up | BUFFER_0 << sources[8*i+:3];
      end

      assign full_o[BUFFERS*w+:BUFFERS] = held_up;
      assign free_o[BUFFERS*w+:BUFFERS] = enabled_i && taking_way_i == WAY ? ~allocated : NO_BUFFER;

      for (c = 0; c < 3; c = c + 1) begin : classes
        assign available[WAYS*c+w] = (free_i[BUFFERS*w+:BUFFERS] & classes_i[BUFFERS*c+:BUFFERS]) != 0;
      end
    end

    for (b = 0; b < BUFFERS; b = b + 1) begin : buffers
      mway_buffer #(
          .DEPTH     (DEPTH),
          .INDEX_BITS(INDEX_BITS),
          .WAYS      (WAYS)
      ) buffer (
          .clk_i          (clk_i),
          .reset_i        (reset_i),
          .head_i         (flit_i[HEAD]),
          .tail_i         (flit_i[TAIL]),
          .source_i       ({driver_i, buf_i}),
          .route_i        (route),
          .push_i         (push[b]),
          .allocated_o    (allocated[b]),
          .matches_o      (mapped[b]),
          .room_o         (room[b]),
          .rear_o         (rears[INDEX_BITS*b+:INDEX_BITS]),
          .source_o       (sources[8*b+:8]),
          .full_o         (full[b]),
          .available_i    (available),
          .receiver_full_i(receiver_full[b]),
          .driving_i      (driving_q[b]),
          .pop_i          (pop[b]),
          .requests_o     (requests[b]),
          .ready_o        (ready[b]),
          .front_o        (fronts[INDEX_BITS*b+:INDEX_BITS]),
          .header_o       (header[b]),
          .route_o        (routes[3*WAYS*b+:3*WAYS])
      );
    end
  endgenerate

  round_robin_arbiter #(
      .N(BUFFERS)
  ) buffer_arbitrator (
      .clk_i    (clk_i),
      .reset_i  (reset_i),
      .request_i(wins_i ? ready : NO_BUFFER),
      .advance_i(second_i),
      .grant_o  (picked)
  );

  reg [ADDRESS_BITS-1:0] write_address, read_address;
  reg [2:0] picked_number;
  reg [3*WAYS-1:0] picked_route;  // Empty unless a header is picked

  always @* begin : chosen_buffers
    integer i;
    write_address = {ADDRESS_BITS{1'b0}};
    read_address  = {ADDRESS_BITS{1'b0}};
    picked_number = 3'd0;
    picked_route  = {3{NO_WAY}};
    for (i = 0; i < BUFFERS; i = i + 1) begin
      if (target[i]) write_address = {i[BUFFER_BITS-1:0], rears[INDEX_BITS*i+:INDEX_BITS]};
      if (picked[i]) read_address = {i[BUFFER_BITS-1:0], fronts[INDEX_BITS*i+:INDEX_BITS]};
      if (picked[i]) picked_number = i[2:0];
      if (picked[i] && header[i]) picked_route = picked_route | routes[3*WAYS*i+:3*WAYS];
    end
  end

  wire [4:0] selected_way;
  wire [2:0] selected_class;

  mway_selection #(
      .BUFFERS(BUFFERS),
      .WAYS   (WAYS)
  ) selection (
      .route_i  (picked_route),
      .classes_i(classes_i),
      .free_i   (free_i),
      .way_o    (selected_way),
      .class_o  (selected_class)
  );

  reg [129:0] flits_q[0:(1<<ADDRESS_BITS)-1];
  reg [129:0] flit_q;

  always @(posedge clk_i) begin
    if (push != 0) flits_q[write_address] <= flit_i;
    if (second_i) flit_q <= flits_q[read_address];
  end

  reg ack_q;
  reg [WAYS-1:0] pri_q;
  reg [2:0] buf_q, class_q;
  reg [4:0] way_q;

  always @(posedge clk_i)
    if (reset_i) begin
      ack_q <= 1'b0;
      pri_q <= NO_WAY;
      driving_q <= NO_BUFFER;
      {buf_q, way_q, class_q} <= 11'd0;
    end else if (second_i) begin
      driving_q <= picked;
      {buf_q, way_q, class_q} <= {picked_number, selected_way, selected_class};
    end else begin
      ack_q <= push != 0;
      pri_q <= requests != 0 ? driving_line : NO_WAY;
    end

  assign ack_o = ack_q;
  assign pri_o = pri_q;
  assign oe_o = driving_q != 0;
  assign flit_o = oe_o ? flit_q : 130'd0;
  assign {buf_o, way_o, class_o} = {buf_q, way_q, class_q};
endmodule
