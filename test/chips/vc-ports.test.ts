import { describe, expect, test } from 'vitest';
import { createNetwork, runTraffic } from '../../src/index.js';
import { collect, resultOf, vectorOf } from '../support/runs.js';
import { judgePins, type Tick } from '../support/scripted-pins.js';
import { mesh, torus, type Config } from './vc/support.js';

const [HEAD, TAIL, MULTICAST] = [0x200000, 0x100000, 0x80000];
const head = (x: number, y: number) => HEAD | (y << 7) | x;
const lone = (x: number, y: number) => head(x, y) | TAIL;

const flit = (end: string) => (port: string, vc: number, value: number) => ({
  [`${port}_flit_${end}`]: value,
  [`${port}_valid_${end}`]: 1,
  [`${port}_vc_${end}`]: vc,
});
const credit = (end: string) => (port: string, vc: number) => ({
  [`${port}_credit_${end}`]: 1,
  [`${port}_credit_vc_${end}`]: vc,
});
const [flitIn, flitOut, creditIn, creditOut] = [flit('in'), flit('out'), credit('in'), credit('out')];
/** Flits that enter, and get their credits back at once. */
const enter = (port: string, vc: number, ...flits: number[]) =>
  flits.flatMap((value) => [flitIn(port, vc, value), creditOut(port, vc)]);
const leave = (port: string, vc: number, ...flits: number[]) =>
  flits.flatMap((value) => [flitOut(port, vc, value), creditIn(port, vc)]);

/** The router is node 1,1 of a network of 5×5. */
function judge(config: Config, ...ticks: (Tick | Tick[])[]) {
  const place = { address: 0x81, last: 0x204, torus: Number(config.topology === 'torus') };
  return judgePins(
    config,
    '1,1',
    ticks.flat().map((tick) => ({ ...place, ...tick })),
  );
}
const on = (options = {}) => mesh([5, 5], options);

describe('routes', () => {
  const [star, negative] = [on({ routing: 'star-channel' }), on({ routing: 'negative-first' })];
  test.each<[string, Config, string, number, number, string, number, RegExp]>([
    ['x before y', on(), 'host', 0, lone(2, 2), 'xp', 1, /held/],
    ['not y before x', on(), 'host', 0, lone(2, 2), 'yp', 0, /wrong port/],
    ['VC 1 for a way that wraps', torus([5, 5]), 'host', 0, lone(4, 1), 'xm', 1, /held/],
    ['not VC 0 for it', torus([5, 5]), 'host', 0, lone(4, 1), 'xm', 0, /wrong virtual channel/],
    ['no change of VC in a ring', torus([5, 5]), 'xm', 1, lone(2, 1), 'xp', 0, /wrong virtual channel/],
    ['y first on a non-star VC', star, 'host', 0, lone(2, 2), 'yp', 1, /held/],
    ['not on a star VC', star, 'host', 0, lone(2, 2), 'yp', 0, /wrong virtual channel/],
    ['the negative hop first', negative, 'host', 0, lone(2, 0), 'ym', 0, /held/],
    ['not the positive one', negative, 'host', 0, lone(2, 0), 'xp', 0, /wrong port/],
  ])('%s', (_, config, from, fromVc, value, to, toVc, verdict) => {
    expect(judge(config, enter(from, fromVc, value), leave(to, toVc, value))).toMatch(verdict);
  });

  test('a turn from y to x must be counted in bits 18:16', () => {
    const turn = (out: number) =>
      judge(on({ routing: 'dimension-reversal' }), enter('ym', 1, lone(2, 1)), leave('xp', 1, out));
    expect(turn(lone(2, 1) | 0x10000)).toBe('held');
    expect(turn(lone(2, 1))).toMatch(/^violated.*bit 16/);
  });

  test('the table pins set the routes', () => {
    const write = { table_node: 7, table_port: 2, table_write: 1 };
    const by = (port: string) =>
      judge(on({ routing: 'up-down' }), write, enter('host', 0, lone(7, 0)), leave(port, 0, lone(7, 0)));
    expect(by('yp')).toBe('held');
    expect(by('xp')).toMatch(/wrong port/);
  });

  test('a detour is legal, but its reason is not judged', () => {
    const config = on({ routing: 'derouting', switching: 'cut-through' });
    expect(judge(config, enter('xm', 0, lone(2, 1)), leave('yp', 0, lone(2, 1)))).toMatch(
      /^not judged.*detour/,
    );
  });

  test('each branch of a tree gets its own heads and the body', () => {
    const config = on({ multicast: 'tree', switching: 'cut-through' });
    const [far, near, up] = [head(3, 1), head(2, 1), head(1, 2)].map((each) => each | MULTICAST);
    const first = [...enter('host', 0, far, near, up, TAIL | 5), ...leave('xp', 0, far, near, TAIL | 5)];
    expect(judge(config, first, leave('yp', 1, up, TAIL | 5))).toBe('held');
    expect(judge(config, first)).toMatch(/^violated.*never left/);
  });
});

describe('order', () => {
  const [a, b] = [lone(2, 1), lone(2, 1) | 0x4000];
  test('is kept from one VC to one VC', () => {
    expect(judge(on(), enter('xm', 0, a, b), leave('xp', 0, b, a))).toMatch(/changed order/);
    expect(judge(on(), enter('xm', 0, a), enter('xm', 1, b), leave('xp', 0, b, a))).toBe('held');
  });

  test('a head that waits for its only VC gets its turn', () => {
    const rival = [...enter('host', 0, b), ...leave('xp', 0, b)];
    const passed = (times: number) =>
      judge(on({ vcs: 1 }), enter('xm', 0, a), [{}, {}, {}], ...Array(times).fill(rival), leave('xp', 0, a));
    expect(passed(1)).toBe('held');
    expect(passed(7)).toMatch(/have passed it/);
  });
});

describe('flow control', () => {
  const [a, worm] = [lone(2, 1), [head(2, 1), TAIL]];
  const unpaid = [...enter('xm', 0, a, a), flitOut('xp', 0, a), flitOut('xp', 0, a)];
  const circuit = on({ switching: 'circuit' });
  const setUp = [flitIn('xm', 0, worm[0]), flitOut('xp', 0, worm[0])];
  const rest = [...enter('xm', 0, TAIL), ...leave('xp', 0, TAIL)];
  const tokens = on({ channels: 'token-exchange' });
  const [ask, answer] = [{ xm_te_out: 1 }, { xm_te_in: 1 }];
  const westward = [...enter('ym', 0, lone(0, 1))];

  test.each<[string, Config, Tick[], RegExp]>([
    ['a credit that is kept', on(), [flitIn('xm', 0, a), ...leave('xp', 0, a)], /not returned 1 credit/],
    ['a credit too many', on(), [creditOut('xm', 1)], /owed none/],
    ['two flits for two credits', on({ buffer: 2 }), unpaid, /held/],
    ['two flits for one credit', on({ buffer: 1 }), unpaid, /with no credit/],
    ['a VC that does not exist', on({ vcs: 3 }), [flitOut('xp', 3, a)], /^violated.*does not exist/],
    ['cut-through without room', on({ switching: 'cut-through' }), unpaid, /7 credits, and needs 8/],
    [
      'an adaptive VC that is not empty',
      on({ routing: 'dimension-reversal' }),
      [...enter('host', 0, a, a), flitOut('xp', 1, a), flitOut('xp', 1, a)],
      /7 credits, and needs 8/,
    ],
    ['an acknowledgement', circuit, [...setUp, creditIn('xp', 0), creditOut('xm', 0), ...rest], /held/],
    [
      'an early one',
      circuit,
      [...setUp, creditOut('xm', 0), creditIn('xp', 0), ...rest],
      /acknowledged before/,
    ],
    ['a flit with the token', tokens, [...westward, ask, answer, ...leave('xm', 0, lone(0, 1))], /held/],
    ['a flit without it', tokens, [...westward, ask, ...leave('xm', 0, lone(0, 1))], /without the token/],
    ['a token that is kept', tokens, [{ xp_te_in: 1 }], /does not give up the token/],
    ['a token that nobody asked for', tokens, [{ xp_te_out: 1 }], /^violated: a pulse on TE/],
    [
      'a sender that has no credit',
      on({ buffer: 1 }),
      [flitIn('xm', 0, a), flitIn('xm', 0, a), ...leave('xp', 0, a, a)],
      /^inconclusive.*came without a credit/,
    ],
  ])('%s', (_, config, ticks, verdict) => {
    expect(judge(config, ticks)).toMatch(verdict);
  });
});

const CONFIGS = [
  mesh([3, 3]),
  torus([4, 3], { vcs: 1, routing: 'up-down', queues: 'damq' }),
  torus([3, 3], { vcs: 3, routing: 'dimension-reversal', buffer: 2 }),
  torus([3, 3], { vcs: 6, routing: 'virtual-network', switching: 'circuit' }),
  mesh([3, 3], { routing: 'planar', switching: 'store-and-forward' }),
  mesh([3, 3], { routing: 'derouting', switching: 'cut-through', patience: 0 }),
  mesh([3, 3], { channels: 'token-exchange', delay: 2 }),
  mesh([3, 3], { channels: 'token-exchange', outputBuffer: 4 }),
];
const board = (...faults: string[]) =>
  ({ boards: [{ node: '1,1', port: 'virtual' }], faults, compare: 'flit' }) as const;

/** Three flits of a packet from the board's own host. */
function unfinished(config: Config) {
  const { design, topology } = createNetwork(config);
  const [, first] = design.steps.send({ from: 0, to: [topology.locate('2,1')], data: [1n], extras: {} });
  return vectorOf(config, [
    { inject: { node: [1, 1], flits: [first, 1, 2] } },
    { run: 40 },
    { expect: { node: [2, 1], received: [] } },
  ]);
}

describe.each(CONFIGS)('$topology with $options', (config) => {
  test('the models pass under a heavy load', async () => {
    const run = runTraffic(createNetwork(config), { load: 0.8, cycles: 150, scoreboard: ['all'] });
    expect((await collect(run)).error).toBeUndefined();
  });

  test('a packet without a tail is drained from a slow board', async () => {
    expect((await resultOf(unfinished(config), board('delay'))).status).toBe('passed');
  });
});

test('the drain finds a board that loses the tail which it adds', async () => {
  expect(await resultOf(unfinished(mesh([3, 3])), board('drop-flit:nth=4'))).toMatchObject({
    status: 'failed',
    failure: { node: '1,1', kind: 'lost' },
  });
});

test.each([{ multicast: 'path' }, { multicast: 'tree', switching: 'cut-through' }])(
  'a slow board passes multicasts with %o',
  async (options) => {
    const all = [0, 1, 2].flatMap((x) => [0, 1, 2].map((y) => [x, y]));
    const vector = vectorOf(mesh([3, 3], { ...options, buffer: 12 }), [
      ...all.map((from) => ({ send: { from, to: all, data: [7] } })),
      { run: 'idle' },
      { expect: { node: [1, 1], received: all.map(() => [7]) } },
    ]);
    expect((await resultOf(vector, { ...board('delay'), strict: true })).status).toBe('passed');
  },
);
