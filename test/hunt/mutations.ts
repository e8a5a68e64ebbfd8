/** Bugs for the routers' Verilog. Each gives one assignment another right-hand side. */
export interface Mutation {
  readonly file: string;
  /** The text up to the right-hand side. It must stand in the file exactly once. */
  readonly assignment: string;
  readonly value: string;
}

const inFile = (file: string, ...changes: [assignment: string, value: string][]): Mutation[] =>
  changes.map(([assignment, value]) => ({ file, assignment, value }));

const FIFO = inFile(
  'flit_fifo.v',
  ['entries_q[write_q] <= ', 'data_i | write_q[0] << 9'],
  ['entries_q[write_q] <= ', '&data_i[3:2] && pop_i ? data_i ^ data_i[2] << 12 : data_i'],
  ['if (pushes != pops) grew_q <= ', "1'b0"],
  ['wire pushes = ', 'push_i && !full_o && !(pop_i && &data_i[2:0])'],
);

const MESH_ROUTER = inFile(
  'mesh_router.v',
  ['assign in_ready_o[p] = ', "count_q != 2'd3"],
  ['if (push) back_q <= ', "in_flit_i[W*p+:W] & ~(1'b1 << 11)"],
  ['if (pop) front_q <= ', 'back_q[9] ? front_q : back_q'],
  ['wire pop = ', 'waiting[p] && |served_by'],
  ['wire [4:0] grant = ', 'candidates'],
  ['    route = ', "x > own_x ? 5'd1 : x < own_x ? 5'd2 : y > own_y ? 5'd4 : 5'd16"],
);

/** By the chip's name. A mutant's number is its place in the list, from 1. */
export const MUTATIONS: Record<string, readonly Mutation[]> = {
  starp: [
    ...FIFO,
    ...inFile(
      'starp_header_decoder.v',
      ['wire ry = ', 'front_i[8] != node_y_i[0]'],
      ['wire has_room = ', "1'b1"],
    ),
    ...inFile('starp_io_control.v', ['assign out_pop_o = ', 'req']),
  ],
  trc: [
    ...inFile(
      'trc_input.v',
      ['wire [7:0] flit = ', 'data_i'],
      ['wire zero = ', "flit[4:0] == 5'd0"],
      ['assign flit_o = ', '{flit[7:1], flit[0] ^ header_q}'],
      ['latch_q <= ', "flit & 8'hbf"],
    ),
    ...inFile('trc_output.v', ['assign due_o = ', '|(holder_q & has_flit_i)']),
  ],
  mosaic: [
    ...inFile(
      'mosaic_fifo.v',
      ['third_q  <= ', 'data_i'],
      ['assign ack_o = ', "1'b1"],
      ['second_q <= ', '!kept[1] ? data_i : second_q'],
    ),
    ...inFile('mosaic_decrementer.v', ['wire [CONTROL-1:0] less = ', 'front_i[CONTROL-1:0] >> 2']),
  ],
  mrc: [
    ...inFile(
      'mrc_stage.v',
      ["c_q <= 1'b1;\n      flit_q <= ", '&flit_i[5:3] ? flit_i ^ flit_i[3] : flit_i'],
      ['assign flit_o = ', "flit_q & 9'h1bf"],
      ['assign rises_o = ', '!c_q && req_i'],
    ),
    ...inFile('mrc_decision.v', ['wire arrived = ', "offset_i[5:1] == 5'd0"]),
  ],
  t3e: [
    ...FIFO.slice(2),
    ...inFile('flit_fifo.v', ['entries_q[write_q] <= ', "write_q == 3 ? data_i ^ 2'd3 << 52 : data_i"]),
    ...inFile('t3e_route.v', ['wire [2:0] unsatisfied = ', "{|distance[15:12], 1'b0, |distance[3:0]}"]),
  ],
  mway: inFile(
    'mway_buffer.v',
    ['assign matches_o = ', 'open_q'],
    ['assign rear_o = ', "{INDEX_BITS{1'b0}}"],
    ['assign front_o = ', 'pop_i && count_q == ONE ? after(front_q) : front_q'],
  ),
  vc: [
    ...inFile(
      'vc_fifo.v',
      ['flits_q[write_q[2:0]] <= ', "write_q[2:0] == 3'd2 ? flit_i & ~(22'd1 << 19) : flit_i"],
      ['assign empty_o = ', 'read_q[1:0] == write_q[1:0]'],
      ['if (pop_i) read_q <= ', "read_q + (read_q == 4'd6 && push_i ? 4'd2 : 4'd1)"],
    ),
    ...inFile('vc_output_channel.v', ['assign has_credit_o = ', "1'b1"], ['assign free_o = ', "1'b1"]),
  ],
  mesh_router: MESH_ROUTER,
  credit_router: [...MESH_ROUTER.slice(1), ...FIFO],
};
