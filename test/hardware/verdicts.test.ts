/** Verdicts on Verilog with planted faults, and on whole suites with sound boards of other timing. */
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { CHIPS } from '../../src/chips/registry.js';
import { loadNetwork, loadSuite, loadVector, resolveChip, runTraffic } from '../../src/index.js';
import { scratch } from '../support/files.js';
import { serveMutant } from '../support/mutants.js';
import { collect, resultOf, resultsOf, serve, vectorOf, VIRTUAL } from '../support/runs.js';
import { isRandom } from '../support/suites.js';

const suiteOf = (chip: string) => loadSuite([`firmware-vectors/${chip}`]);
const notPassed = (results) =>
  results.filter(({ status }) => status !== 'passed' && status !== 'skipped').map(({ file }) => file);

test.each(CHIPS.map(({ name }) => name))(
  'the %s suite passes on a slower board, and strictly by cycle',
  async (chip) => {
    // A slower board is rolled back for most flits, so it gets the long vectors only where they are shortest.
    const some = suiteOf(chip).filter(({ file }) => !isRandom(file) || ['trc', 'mrc'].includes(chip));
    expect(notPassed(await resultsOf(some, { ...VIRTUAL, compare: 'flit', faults: ['delay'] }))).toEqual([]);
    expect(notPassed(await resultsOf(suiteOf(chip), { ...VIRTUAL, compare: 'cycle', strict: true }))).toEqual(
      [],
    );
  },
);

test.each(['trc', 'mrc'])('the %s suite passes on a board without a clock', async (chip) => {
  const { path } = serve(modelBoard(resolveChip(chip).router({}), { clockless: true }));
  const results = await resultsOf(suiteOf(chip), { boards: [{ port: path }] });
  expect(notPassed(results)).toEqual([]);
  expect(results.filter(({ status }) => status === 'passed').length).toBeGreaterThan(20);
});

test('the TRC suite fails an arbiter with fixed priorities', async () => {
  const port = await serveMutant(resolveChip('trc').router({}), {
    file: 'round_robin_arbiter.v',
    from: '|favoured ? favoured : request_i',
    to: 'request_i',
  });
  const { failure } = await resultOf(loadVector('firmware-vectors/trc/no-starvation.yaml'), {
    boards: [{ port }],
  });
  expect(failure).toMatchObject({
    node: '1,1',
    port: 'y+',
    summary: expect.stringContaining('have passed it'),
  });
});

test('a board that discards the flits of an expected deadlock fails', async () => {
  const send = { from: [0, 0], to: [0, 0], data: [1, 2, 3, 4, 5, 6, 7, 0x80], offset: [2, 1] };
  const vector = vectorOf({ chip: 'mrc', topology: 'mesh', size: [1, 1], loopback: true }, [
    { send },
    { run: 'deadlock' },
  ]);
  const port = await serveMutant(vector.network.design.router, {
    file: 'mrc_decision.v',
    from: 'strips_o = state_q == STRIP',
    to: 'strips_o = state_q == STRIP || wants_track_o && !grant_i',
  });
  expect((await resultOf(vector, { boards: [{ port: 'rtl' }] })).status).toBe('passed');
  expect((await resultOf(vector, { boards: [{ port }] })).failure).toMatchObject({
    node: '0,0',
    board: port,
  });
});

describe("a user's router", () => {
  const EXAMPLE = 'hardware/examples/mesh-router';
  const MODES = [
    'sound',
    'yx',
    'no self',
    'wrong turn',
    'fixed priority',
    'flips',
    'ejects',
    'no lock',
    'lazy valid',
    'lazy ready',
    'error',
    'hangs',
  ];
  const is = (mode: string) => `mode_i == ${MODES.indexOf(mode)}`;
  /** The example with a pin that selects a variant, so that one build serves all. */
  const verilog = [
    ['    input wire [3:0] x_i,', 'input wire [3:0] mode_i, output wire error_o, input wire [3:0] x_i,'],
    ['  wire [4:0] waiting;', `wire [4:0] waiting; assign error_o = ${is('error')} && |out_valid_o;`],
    [
      'route = x > own_x',
      `route = ${is('yx')} && y != own_y ? (y > own_y ? 5'b00100 : 5'b01000) : ${is('wrong turn')} && x == 1 && y == 2 ? 5'b01000 :
        ${is('ejects')} && x == 2 && y == 1 ? 5'b10000 : x > own_x`,
    ],
    [
      "waiting[p] && served_by == 5'b0 ?",
      `waiting[p] && served_by == 5'b0 && !(${is('no self')} && p == 4 && front_q[7:0] == 8'h11) ?`,
    ],
    ["after_last != 5'b0 ?", `after_last != 5'b0 && !(${is('fixed priority')}) ?`],
    ['out_flit_o[W*p+:W] = flit;', `out_flit_o[W*p+:W] = flit ^ {${is('flips')} && p == 0, 9'b0};`],
    ['|(owner_q & waiting);', `|(owner_q & waiting) && (out_ready_i[p] || !(${is('lazy valid')}));`],
    ["count_q != 2'd2;", `count_q != 2'd2 && (in_valid_i[p] || !(${is('lazy ready')}));`],
    [
      "flit[W-1]) owner_q <= 5'b0;",
      `flit[W-1] && !(${is('hangs')})) owner_q <= 5'b0;
      else if (${is('no lock')} && out_valid_o[p] && out_ready_i[p] && asking != 5'b0) owner_q <= grant;`,
    ],
  ].reduce(
    (text, [from, to]) => {
      if (text.split(from).length !== 2) throw new Error(`the example does not hold "${from}" once`);
      return text.replace(from, to);
    },
    readFileSync(`${EXAMPLE}/mesh_router.v`, 'utf8'),
  );

  const XY = 'routing: xy\narbitration: round-robin\nerror: error_o\n';
  function design(mode: string, promises = XY, steps: object[] = [], edit = (text: string) => text) {
    const pins = `pins:
  - { name: mode_i, direction: in, width: 4, tie: ${MODES.indexOf(mode)} }
  - { name: error_o, direction: out, width: 1 }`;
    const chip = readFileSync(`${EXAMPLE}/chip.yaml`, 'utf8')
      .replace('pins:', pins)
      .replace('combinational: false', '')
      .replace(/^routing.*/ms, promises);
    return scratch({
      'mesh_router.v': verilog,
      'chip.yaml': edit(chip),
      'net.yaml': '{ chip: chip.yaml, topology: mesh, size: [3, 3] }',
      'v.yaml': JSON.stringify({ network: 'net.yaml', 'under-test': [1, 1], steps }),
    });
  }
  const RTL = { boards: [{ node: '1,1', port: 'rtl' }] };
  const HOT = { load: 0.5, traffic: 'hot-spot', hotSpot: { share: 1 } };
  async function traffic(mode: string, promises?: string, options = {}) {
    const network = loadNetwork(design(mode, promises)('net.yaml'));
    const { error, batches } = await collect(
      runTraffic(network, { load: 0.3, cycles: 300, ...RTL, ...options }),
    );
    return error ? (error.failure ?? error) : (batches.at(-1)?.unjudged ?? 'passed');
  }
  const replay = (mode: string, promises: string, steps: object[], edit?) =>
    resultOf(loadVector(design(mode, promises, steps, edit)('v.yaml')), RTL);
  const sendAndSee = (from: number[], to: number[]) => [
    { send: { from, to, data: [0x11] } },
    { run: 'idle' },
    { expect: { node: to, received: [[0x11]] } },
  ];

  test.each([
    ['sound', XY],
    ['sound', 'routing: minimal\narbitration: any'],
    ['yx', 'routing: yx\narbitration: round-robin'],
    ['no self', `${XY}self: false`],
    ['lazy valid', XY],
    ['lazy ready', XY],
    ['fixed priority', 'routing: xy\narbitration: any'],
  ])('that is %s passes, with nothing unjudged (%j)', async (mode, promises) => {
    expect(await traffic(mode, promises)).toBe('passed');
    expect(await traffic(mode, promises, HOT)).toBe('passed');
  });

  test.each([
    ['yx', {}, { summary: 'a packet left by the wrong port' }],
    ['no self', {}, { port: expect.stringMatching(/inject|eject/) }],
    ['wrong turn', {}, { port: 'y-', details: expect.arrayContaining(['it must leave by y+']) }],
    ['fixed priority', HOT, { port: 'eject', summary: expect.stringContaining('have passed it') }],
    [
      'flips',
      {},
      { port: 'x+', bits: [9], details: [expect.stringMatching(/^in /), expect.stringMatching(/^out /)] },
    ],
    ['ejects', {}, { port: 'eject', summary: 'a packet left by the wrong port' }],
    [
      'no lock',
      {},
      {
        kind: 'mismatch',
        details: expect.arrayContaining([expect.stringMatching(/^in /), expect.stringMatching(/^out /)]),
      },
    ],
    ['error', {}, { pin: 'error_o' }],
  ])('that has the variant "%s" fails at the board', async (mode, options, failure) => {
    expect(await traffic(mode, XY, options)).toMatchObject({ node: '1,1', board: 'rtl', ...failure });
  });

  test('without the promises, is told what was not judged, and is still held to its packets', async () => {
    expect(await traffic('fixed priority', '', HOT)).toEqual([expect.stringContaining('`arbitration`')]);
    expect(await traffic('sound', '')).toEqual([expect.stringContaining('`routing`')]);
    expect(await traffic('fixed priority', 'arbitration: round-robin', HOT)).toMatchObject({
      node: '1,1',
      port: 'eject',
    });
    expect(await traffic('flips', '')).toMatchObject({ node: '1,1', port: 'x+', bits: [9] });
  });

  test('fails a wrong turn, by its promise or else by what comes of it', async () => {
    const steps = sendAndSee([0, 1], [1, 2]);
    expect((await replay('wrong turn', XY, steps)).failure).toMatchObject({ node: '1,1', port: 'y-' });
    expect((await replay('wrong turn', '', steps)).failure).toMatchObject({
      node: '1,1',
      summary: expect.stringContaining('no closer'),
    });
  });

  test('that keeps a packet fails, though the vector drives a pin', async () => {
    const [first, second] = [sendAndSee([0, 1], [1, 2]), sendAndSee([2, 1], [1, 2]).slice(0, 2)];
    const steps = [{ drive: { node: [1, 1], pins: { y_i: 1 } } }, ...first, ...second];
    expect((await replay('sound', '', steps)).status).toBe('passed');
    expect((await replay('hangs', '', steps)).failure).toMatchObject({ node: '1,1', kind: 'lost' });
  });

  test.each([{}, { ...RTL, compare: 'cycle' }] as const)(
    'that keeps a packet fails, though a reset follows, with %j',
    async (options) => {
      const sends = [sendAndSee([0, 1], [1, 2]), sendAndSee([2, 1], [1, 2])].map(([send]) => send);
      const steps = [
        sends[0],
        { run: 30 },
        sends[1],
        { run: 30 },
        { reset: 'all' },
        ...sendAndSee([0, 1], [1, 2]),
      ];
      const run = (mode: string) => {
        const path = design(mode, XY, steps);
        writeFileSync(path('net.yaml'), '{ chip: chip.yaml, topology: mesh, size: [3, 3], routers: rtl }');
        return resultOf(loadVector(path('v.yaml')), { ...options, strict: true });
      };
      expect((await run('sound')).status).toBe('passed');
      expect((await run('hangs')).failure).toMatchObject({ kind: 'lost' });
    },
  );

  test('whose outputs share their data wires has stand-ins that take turns on them', async () => {
    const shared = (text: string) => text.replace("'out_flit_o[84:68]'", "'out_flit_o[50:34]'");
    const steps = [...sendAndSee([2, 0], [2, 1]), ...sendAndSee([0, 1], [2, 1]).slice(0, 2)];
    expect((await replay('sound', XY, steps, shared)).status).toBe('passed');
  });
});
