/** A user's Verilog as its own model. Each design is the example router with a few lines changed. */
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { withModel } from '../../src/hdl/netlist-board.js';
import { netlistsOf } from '../../src/hdl/netlists.js';
import { loadNetwork, loadVector, runTraffic, type RunOptions } from '../../src/index.js';
import { start } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { collect, contentOf, resultOf, serve, VIRTUAL } from '../support/runs.js';

const EXAMPLE = 'hardware/examples/mesh-router';
type Edits = readonly (readonly [from: string, to: string])[];

const edited = (file: string, edits: Edits) =>
  edits.reduce(
    (text, [from, to]) => {
      if (text.split(from).length !== 2) throw new Error(`${file} does not hold "${from}" once`);
      return text.replace(from, () => to);
    },
    readFileSync(`${EXAMPLE}/${file}`, 'utf8'),
  );

function design(verilog: Edits = [], chip: Edits = [], network = 'size: [3, 3]\nrouters: rtl') {
  const path = scratch({
    'mesh_router.v': edited('mesh_router.v', verilog),
    'chip.yaml': edited('chip.yaml', chip),
    'n.yaml': `chip: chip.yaml\ntopology: mesh\n${network}\n`,
    'v.yaml': edited('vectors/corner.yaml', [['../mesh-3x3.yaml', 'n.yaml']]),
  });
  const lineOf = (text: string) =>
    readFileSync(path('mesh_router.v'), 'utf8').split(text)[0].split('\n').length;
  async function traffic(options: RunOptions = {}, cycles = 300) {
    const loaded = loadNetwork(path('n.yaml'));
    const { batches, error, boards } = await collect(runTraffic(loaded, { load: 0.25, cycles, ...options }));
    return { error, boards, content: contentOf(loaded, batches), unjudged: batches.at(-1)?.unjudged };
  }
  const cli = (...args: string[]) => start(args, { cwd: path() }).result;
  return { path, lineOf, traffic, cli, vector: () => loadVector(path('v.yaml')) };
}

const at11 = (port: string) => ({ boards: [{ node: '1,1', port }] });

/** An idle output shows the front of its own input's FIFO, which reset does not clear. */
const SHOWS_STALE: Edits = [["flit = {W{1'b0}};", 'flit = fronts[W*p+:W];']];
/** A full FIFO takes a flit in the cycle in which it gives one, so ready passes from router to router. */
const PASSES_READY: Edits = [["count_q != 2'd2;", "count_q != 2'd2 || pop;"]];
const COMBINATIONAL: Edits = [['combinational: false', 'combinational: true']];

describe('with no board', () => {
  test.each([
    ['the example', [], []],
    ['a design whose ready passes through it', PASSES_READY, COMBINATIONAL],
  ])('%s gives the trace that Verilator gives at a node', async (_, verilog, chip) => {
    const { traffic } = design(verilog, chip);
    const [alone, withBoard] = [await traffic(), await traffic({ ...at11('rtl'), strict: true })];
    expect([alone.error, withBoard.error]).toEqual([undefined, undefined]);
    expect(withBoard.content).toEqual(alone.content);
    expect(withBoard.boards[0]).toMatchObject({ rollbacks: 0, checkedPins: 95 * alone.content.end });
    const driving = await traffic({ ...at11('rtl'), compare: 'flit', strict: true });
    expect([driving.error, driving.content, driving.boards[0].rollbacks]).toEqual([
      undefined,
      alone.content,
      0,
    ]);
  });

  test.each([
    ['turns the wrong way', ["y > own_y ? 5'b00100", "y > own_y && own_x != 1 ? 5'b00100"], /wrong port/],
    [
      'never lets an output go',
      ["flit[W-1]) owner_q <= 5'b0;", "flit[W-1] && (p != 0 || x_i != 1)) owner_q <= 5'b0;"],
      /never left|wrong port/,
    ],
  ] as const)('a design that %s fails at its node', async (_, edit, summary) => {
    const { error } = await design([edit], [], 'size: [3, 3]').traffic();
    expect(error.failure).toMatchObject({
      node: expect.stringMatching(/^1,/),
      summary: expect.stringMatching(summary),
    });
  });

  test('every command runs', async () => {
    const { cli, path } = design();
    const lines = [
      'test v.yaml --strict',
      'run n.yaml --cycles 300 --trace t.trace',
      'monitor n.yaml --cycles 50 --plain',
      'sweep n.yaml --loads 0.1,0.2 --cycles 300',
      'coverage v.yaml',
      'generate n.yaml --out made --patience 3',
      'test made',
    ];
    for (const line of lines) expect(await cli(...line.split(' ')), line).toMatchObject({ code: 0 });
    writeFileSync(
      path('mesh_router.v'),
      edited('mesh_router.v', [['= flit;', '= flit & ~(x_i == 2 && p == 4) << 9 | flit & 511;']]),
    );
    const { stdout } = await cli('shrink', 'n.yaml', '--cycles', '300', '--out', 'small.yaml');
    expect(stdout).toMatch(/after: +1 packet.*node 2,/);
  });
});

describe('a virtual board', () => {
  test.each(['cycle', 'flit'] as const)(
    'is caught at its node for each fault, at the %s level',
    async (compare) => {
      const { traffic } = design([], [], 'size: [3, 3]');
      const run = (...faults: string[]) => traffic({ ...at11('virtual'), compare, faults });
      expect((await run()).error).toBeUndefined();
      for (const fault of [
        'drop-flit',
        'repeat-flit',
        'stuck-bit:pin=out_flit_o,bit=9',
        'swap-pins:pin=in_flit_i,bit=9',
      ])
        expect((await run(fault)).error?.failure, fault).toMatchObject({ node: '1,1', board: 'virtual' });
      expect((await run('delay')).error?.failure.kind).toBe(compare === 'cycle' ? 'mismatch' : undefined);
    },
  );

  const BUFFERS = {
    credit: [
      'valid',
      'credit',
      'if (a_go) held <= a; full <= a_go || full && !free; y_go <= full && free; if (full && free) y <= held; a_back <= full && free; busy <= full && free || busy && !y_back;',
      '!busy',
    ],
    'two-phase': [
      'req',
      'ack',
      'if (a_go != a_back && free) {y, y_go, a_back} <= {a, !y_go, a_go};',
      'y_go == y_back',
    ],
    'four-phase': [
      'req',
      'ack',
      "if (a_go && !a_back && free) {y, y_go, a_back} <= {a, 2'b11}; if (!a_go) a_back <= 0; if (y_back) y_go <= 0;",
      '!y_go && !y_back',
    ],
  };
  test.each(Object.entries(BUFFERS))(
    'loses, repeats or delays one flit of a %s channel',
    async (protocol, [go, back, body, free]) => {
      const channel = (port: string, direction: string, name: string) => ({
        ...{ port, direction, protocol, data: name, [go]: `${name}_go`, [back]: `${name}_back` },
        ...(protocol === 'credit' && { credits: 1 }),
      });
      const pins = Object.entries({ rst: 1, a: 8, a_go: 1, y_back: 1, y: -8, y_go: -1, a_back: -1 }).map(
        ([name, width]) => ({
          name,
          direction: width > 0 ? 'in' : 'out',
          width: Math.abs(width),
        }),
      );
      const path = scratch({
        'b.v': `module b (input clk, rst, a_go, y_back, input [7:0] a, output reg [7:0] y, output reg y_go, a_back);
        reg [7:0] held; reg full, busy; wire free = ${free};
        always @(posedge clk) if (rst) {y_go, a_back, full, busy} <= 0; else begin ${body} end\nendmodule`,
        'chip.yaml': JSON.stringify({
          ...{
            name: 'b',
            top: 'b',
            files: ['b.v'],
            clock: 'clk',
            reset: { pin: 'rst', level: 1, ticks: 1 },
            pins,
          },
          channels: [channel('inject', 'in', 'a'), channel('eject', 'out', 'y')],
        }),
      });
      const gives = async (fault: string, flits: number[]) => {
        const steps = [
          { inject: { node: [0], flits: [1, 2, 3, 4] } },
          { run: 'idle' },
          { expect: { node: [0], port: 'eject', flits } },
        ];
        writeFileSync(
          path('v.yaml'),
          JSON.stringify({ network: { chip: 'chip.yaml', topology: 'mesh', size: [1] }, steps }),
        );
        const { failure, status } = await resultOf(loadVector(path('v.yaml')), {
          ...VIRTUAL,
          faults: [fault],
        });
        return failure ?? status;
      };
      expect(await gives('delay', [1, 2, 3, 4])).toBe('passed');
      expect(await gives('drop-flit:nth=3', [1, 2, 4])).toBe('passed');
      expect(await gives('repeat-flit:nth=2,after=50', [1, 2, 3, 4, 2])).toBe('passed');
    },
  );
});

describe('what reset does not set', () => {
  test("is counted and not held against a board, and the trace has the board's own values", async () => {
    const { traffic, vector } = design(SHOWS_STALE);
    const port = serve(modelBoard((await withModel(vector().network.design.router)).design)).path;
    const [fresh, used] = [
      await traffic({ ...at11(port), strict: true }),
      await traffic({ ...at11(port), strict: true }),
    ];
    expect([fresh.error, used.error]).toEqual([undefined, undefined]);
    const [{ unknownBits, checkedPins }] = used.boards;
    expect(unknownBits).toBeGreaterThanOrEqual(5 * 17);
    expect(unknownBits + checkedPins).toBe(95 * used.content.end);
    expect(used.content.flits).toEqual(fresh.content.flits);
    expect(used.content.pins).not.toEqual(fresh.content.pins);
    // A board that drives the network is recorded by another way, and starts as the last run left it too.
    const driving = await traffic({ ...at11(port), compare: 'flit' });
    // Node 1,1 is the fifth, and each has four words of inputs and three of outputs.
    const own = (rows: string[]) => rows.filter((row) => [32, 33, 34].includes(Number(row.split(' ')[1])));
    expect(own(driving.content.pins)).toEqual(own(used.content.pins));
    expect(driving.boards[0].rollbacks).toBeLessThan(30);
  });

  test.each(['predict', 'lockstep'] as const)('does not hide a stuck bit (%s)', async (sync) => {
    const { error } = await design(SHOWS_STALE).traffic({
      ...at11('virtual'),
      sync,
      faults: ['stuck-bit:pin=out_flit_o,bit=9,value=1'],
    });
    expect(error.failure, error.message).toMatchObject({ node: '1,1', bits: [9] });
  });

  test.each([{}, VIRTUAL, { ...VIRTUAL, compare: 'flit' as const }])(
    'is a missing reset if it reaches a control wire (%j)',
    async (options) => {
      const { vector, lineOf } = design([["{owner_q, last_q} <= 10'b0;", "owner_q <= 5'b0;"]]);
      const busy = design([["{owner_q, last_q} <= 10'b0;", "owner_q <= 5'b0;"]]);
      expect((await resultOf(vector(), options)).status).toBe('passed');
      const { error } = await busy.traffic({
        ...options,
        ...('boards' in options && at11('virtual')),
        load: 0.9,
      } as RunOptions);
      expect(error.failure.summary).toMatch(
        new RegExp(
          `^missing reset: \\S+ depends on the register outputs\\[\\d\\].last_q\\[\\d\\] \\(\\S+mesh_router.v:${lineOf('reg [4:0] owner_q')}\\)`,
        ),
      );
    },
  );

  test('is a missing reset if it offers a flit for just a moment, within reset.wait', async () => {
    const stale = 'reg stale_q; always @(posedge clk_i) if (rst_ni) stale_q <= 0;\n';
    const { error } = await design(
      [
        [
          'assign out_valid_o[p] = |(owner_q & waiting);',
          `${stale}assign out_valid_o[p] = |(owner_q & waiting) || stale_q;`,
        ],
      ],
      [['ticks: 4', 'ticks: 4, wait: 4']],
    ).traffic();
    expect(error.failure).toMatchObject({
      cycle: 0,
      summary: expect.stringMatching(/^missing reset: .*stale_q/),
    });
  });

  test('is no loop, where it also depends on an input of a board that drives the network', async () => {
    const follows: Edits = [["flit = {W{1'b0}};", 'flit = rst_ni ? fronts[W*p+:W] : 0;']];
    const { error } = await design([...follows, ...PASSES_READY], COMBINATIONAL).traffic({
      ...at11('virtual'),
      compare: 'flit',
    });
    expect(error).toBeUndefined();
  });

  test('includes a bus whose drivers fight', async () => {
    const drivers = "assign bus = x_i[0] ? 1'b1 : 1'bz;\nassign bus = y_i[0] ? 1'bz : 1'b0;\n";
    const ready: Edits = [
      ['assign in_ready_o[p] = ', `wire bus;\n${drivers}assign in_ready_o[p] = (bus || !x_i[0]) && `],
    ];
    const { error } = await design(ready).traffic();
    expect(error.failure).toMatchObject({
      node: '1,0',
      summary: expect.stringMatching(/in_ready_o\[0\] depends on an x/),
    });
  });

  test('with an initial value is trusted, but makes a used board inconclusive and not wrong', async () => {
    const { traffic, vector } = design([
      ...SHOWS_STALE,
      ['reg [W-1:0] front_q, back_q;', 'reg [W-1:0] front_q = 0, back_q = 0;'],
    ]);
    const port = serve(modelBoard((await withModel(vector().network.design.router)).design)).path;
    expect((await traffic(at11(port))).boards[0]).not.toHaveProperty('unknownBits');
    expect((await traffic(at11(port))).error).toMatchObject({
      name: 'InconclusiveError',
      reason: expect.stringMatching(/depends on the register inputs\[\d\].front_q/),
    });
  });

  test('leaves an expectation of it unjudged, and names the register', async () => {
    const { path } = design(SHOWS_STALE);
    const steps = [{ expect: { node: [0, 0], pins: { out_flit_o: 5, out_valid_o: 0 } } }];
    writeFileSync(path('v.yaml'), JSON.stringify({ network: 'n.yaml', steps }));
    expect((await resultOf(loadVector(path('v.yaml')))).unjudged).toEqual([
      expect.stringMatching(
        /expected of out_flit_o, where that depends on the register inputs\[0\].front_q\[0\]/,
      ),
    ]);
  });
});

test.each([
  ['keep either value', 'out_ready_i[p]'],
  ['never come to rest', '!out_ready_i[p]'],
])('a loop between routers whose wires %s is named', async (how, term) => {
  const loop: Edits = [
    ["count_q != 2'd2;", "count_q != 2'd2 && (p == 4 || in_valid_i[p]);"],
    ['|(owner_q & waiting);', `|(owner_q & waiting) && ${term};`],
  ];
  const { error } = await design(loop, COMBINATIONAL, 'size: [2, 1]').traffic();
  expect(error.failure).toMatchObject({
    summary: expect.stringMatching(
      /loop between routers: .*(out_valid_o\[0\] at 0,0.*in_ready_o\[1\] at 1,0|in_ready_o\[0\] at 0,0.*out_valid_o\[1\] at 1,0)/,
    ),
    details: [expect.stringContaining(how)],
  });
});

describe('node parameters', () => {
  const VERILOG: Edits = [
    ['parameter DATA_BITS = 16', 'parameter DATA_BITS = 16, parameter MY_X = 0, parameter [3:0] MY_Y = 0'],
    ['front_q[7:4], x_i, y_i)', 'front_q[7:4], MY_X, MY_Y)'],
  ];
  const chip = (y = 'y'): Edits => [
    ['clock: clk_i', `clock: clk_i\nnode-parameters: { MY_X: x, MY_Y: ${y} }`],
  ];

  test('give what pins give, past 128 nodes and from one program', async () => {
    const [byParameter, byPin] = [
      design(VERILOG, chip(), 'size: [12, 11]'),
      design([], [], 'size: [12, 11]'),
    ];
    const { error, content } = await byParameter.traffic({}, 20);
    expect([error, content]).toEqual([undefined, (await byPin.traffic({}, 20)).content]);
    const network = loadNetwork(byParameter.path('n.yaml'));
    const netlists = await netlistsOf(Array.from({ length: 132 }, (_, node) => network.routerAt(node)));
    expect(new Set(netlists.map(({ program }) => program)).size).toBe(1);
  });

  test('may change the logic, and come from a list', async () => {
    const edge: Edits = [
      ['assign waiting[p] =', "if (MY_X == 0 && p == 1) assign waiting[p] = 1'b0; else assign waiting[p] ="],
    ];
    const { error, content } = await design(
      [...VERILOG, ...edge],
      chip('[0, 0, 0, 1, 1, 1, 2, 2, 2]'),
    ).traffic();
    expect([error, content]).toEqual([undefined, (await design().traffic()).content]);
  });

  test('tell a board for another node apart', async () => {
    const { vector, traffic } = design(VERILOG, chip());
    const { network } = vector();
    const boardFor = async (node: number) =>
      at11(serve(modelBoard((await withModel(network.routerAt(node))).design)).path);
    expect((await traffic(await boardFor(4))).error).toBeUndefined();
    expect((await traffic(await boardFor(3))).error.message).toMatch(
      /wrong options: the network needs MY_X=1 MY_Y=1/,
    );
  });
});

test('a node of the nodes list runs its own Verilog', async () => {
  const { path, traffic } = design([], [], 'size: [3, 3]\nnodes: [{ node: [1, 1], chip: other.yaml }]');
  writeFileSync(path('other.v'), edited('mesh_router.v', [['= flit;', '= flit ^ 512;']]));
  writeFileSync(path('other.yaml'), edited('chip.yaml', [['mesh_router.v', 'other.v']]));
  expect((await traffic()).error.failure).toMatchObject({ node: '1,1', bits: [9] });
});

test.each(['cycle', 'flit'] as const)(
  'two simulators that disagree do not fail the router at the %s level',
  async (compare) => {
    const { traffic } = design([['= flit;', '= flit\n`ifdef VERILATOR\n^ 512\n`endif\n;']]);
    expect((await traffic({ ...at11('rtl'), simulator: 'verilator', compare })).error).toMatchObject({
      name: 'InconclusiveError',
      reason: expect.stringMatching(
        /^two simulators of one source disagree.* on out_flit_o of node 1,1 in cycle 0/,
      ),
    });
  },
);

describe('a design that cannot be a netlist', () => {
  const adding = (text: string): Edits => [
    ['  wire [4:0] waiting;', `  wire [4:0] waiting; ${text}`],
    ["count_q != 2'd2;", "count_q != 2'd2 || never;"],
  ];

  test.each([
    [
      'wire a, never; assign a = never | x_i[3], never = a & y_i[3];',
      /combinational loop through .*never.*mesh_router.v:36/,
    ],
    ['reg never; always @(posedge x_i[3]) never <= y_i[3];', /never has a second clock.*mesh_router.v:36/],
    ['wire never = x_i[3] & y_i[3]; assign never = x_i[3] & y_i[2];', /has more than one driver/],
    ['reg [63:0] big [0:16383]; wire never = big[x_i][0] & y_i[3];', /more than 1,000,000 gates/],
  ])('is told why (%s)', async (text, reason) => {
    const { code, stderr } = await design(adding(text)).cli('run', 'n.yaml');
    expect([code, stderr]).toEqual([2, expect.stringMatching(reason)]);
    expect(stderr).toContain('--board rtl');
  });

  test('still runs on a board among stand-ins', async () => {
    const { cli } = design(
      adding('reg never; always @(posedge x_i[3]) never <= y_i[3];'),
      [],
      'size: [3, 3]',
    );
    const { code, stderr } = await cli('test', 'v.yaml', '--board', 'rtl');
    expect([code, stderr]).toEqual([0, expect.stringMatching(/second clock.*The board has no twin/)]);
  });
});

test('internal signals go to a VCD by their names in the source, for any stretch', async () => {
  const { cli } = design();
  await cli('test', 'v.yaml', '--trace', 't.trace');
  const flags = ['export', 't.trace', '--chip', 'chip.yaml', '--node', '1,1', '--signal', 'inputs[1].*_q'];
  const changes = async (name: string, ...more: string[]) => {
    const { stdout } = await cli(...flags, ...more);
    const id = new RegExp(`\\$scope module inputs\\[1\\] [^]*?\\$var wire \\d+ (\\S+) ${name} `).exec(
      stdout,
    )[1];
    let time = 0;
    return stdout.split('\n').flatMap((line) => {
      if (line.startsWith('#')) time = Number(line.slice(1)) / 10;
      return line.endsWith(` ${id}`) ? `${time}:${line.split(' ')[0].slice(1)}` : [];
    });
  };
  // The header enters node 0,1 in cycle 0, leaves it in cycle 2, and waits at 1,1 for the stall to end in cycle 30.
  expect((await changes('count_q')).slice(0, 4)).toEqual(['0:00', '3:01', '4:10', '31:01']);
  expect((await changes('front_q')).slice(0, 2)).toEqual([
    `0:${'x'.repeat(17)}`,
    `3:${(0x21).toString(2).padStart(17, '0')}`,
  ]);
  expect(await changes('count_q', '--from', '10', '--to', '20')).toEqual(['10:10']);
  expect(await cli(...flags, '--signal', 'absent')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no signal matches "absent"'),
  });
});
