import { describe, expect, test } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { injectFault } from '../../src/chips/faults.js';
import type { RouterDesign } from '../../src/core/chip.js';
import { readPin, writePin } from '../../src/core/pins.js';
import { State } from '../../src/core/state.js';
import { createNetwork, runTraffic } from '../../src/index.js';
import { collect, resultOf, serve, vectorOf } from '../support/runs.js';
import { judgePins, type Tick } from '../support/scripted-pins.js';
import { body, head, mesh, torus } from './mway/support.js';

const [HEAD, TAIL] = [2n << 128n, 1n << 128n];
const header = (x: bigint, y: bigint) => HEAD | (y << 16n) | (x << 8n);
const [DOR, ADAPTIVE] = [0x8, 0xa];
/** Ways 1 and 2 have all four buffers free. */
const AT_REST = { lo_free_out: 0xf0, hi_free_out: 0xf00 };

/** Each cycle is two ticks, which are alike unless both are given. The router is 0,1/x of a 3×3 mesh, with buffers LLAA. */
function judge(mode: number, ...cycles: (Tick | [Tick, Tick])[]) {
  const writes = [
    [0x10, 0x020100],
    [0x20, 0x0201],
    [0x11, 0x020101],
    [0x21, 0x0403],
    [0x01, 0x0201],
    [0x02, 0x0c0003],
    [0x00, mode],
  ].map(([reg_addr, reg_data]): Tick => ({ reg_addr, reg_data, reg_write: 1 }));
  // The processor wins every cycle of the `lo` channel, and the router every cycle of the `hi` one.
  const usual = { ...AT_REST, lo_pri_in: 1 << 0, hi_pri_in: 1 << 2 };
  const ticks = [...writes, ...cycles].flatMap((cycle) => (Array.isArray(cycle) ? cycle : [cycle, cycle]));
  return judgePins(
    mesh([3, 3]),
    '0,1/x',
    ticks.map((tick) => ({ ...usual, ...tick })),
  );
}

const offer = (flit: bigint, more: Tick = {}) => ({
  lo_valid_in: 1,
  lo_flit_in: flit,
  lo_way_in: flit & HEAD ? 1 : 0,
  lo_class_in: flit & HEAD ? 1 : 0,
  ...more,
});
const take = (flit: bigint, more: Tick = {}) => offer(flit, { lo_ack_out: 1, ...more });
const drive = (flit: bigint, more: Tick = {}) => ({ hi_oe: 1, hi_flit_out: flit, hi_ack_in: 1, ...more });

describe('a packet for 2,2', () => {
  const lone = header(2n, 2n) | TAIL;
  const alongX = { hi_way_out: 1, hi_class_out: 7 };
  test.each<[string, number, Tick, RegExp]>([
    ['goes to x+ with all classes', DOR, alongX, /held/],
    ['not with fewer', DOR, { ...alongX, hi_class_out: 1 }, /^violated.*differ/],
    ['not to y+ under DOR', DOR, { hi_way_out: 3, hi_class_out: 4 }, /^violated.*differ/],
    ['to y+ with the adaptive class', ADAPTIVE, { hi_way_out: 3, hi_class_out: 4 }, /held/],
    ['not to y+ with all classes', ADAPTIVE, { hi_way_out: 3, hi_class_out: 7 }, /^violated.*differ/],
    ['from either low buffer', DOR, { ...alongX, hi_buf_out: 1 }, /held/],
    ['not from an adaptive one', DOR, { ...alongX, hi_buf_out: 2 }, /wrong virtual channel/],
    ['not from one that does not exist', DOR, { ...alongX, hi_buf_out: 4 }, /no buffer 4/],
    ['has not left without an Ack', DOR, { ...alongX, hi_ack_in: 0 }, /never left/],
  ])('%s', (_, mode, lines, verdict) => {
    expect(judge(mode, take(lone), drive(lone, lines))).toMatch(verdict);
  });

  test('may be refused and repeated, on either side', () => {
    const unanswered = drive(lone, { ...alongX, hi_ack_in: 0 });
    expect(judge(DOR, offer(lone), take(lone), unanswered, drive(lone, alongX))).toBe('held');
  });

  test('is not mixed with the packet of another buffer', () => {
    const first = header(2n, 2n);
    const other = { lo_buf_in: 1 };
    const entering = [take(first), take(first + 1n, other), take(TAIL | 5n, other), take(TAIL | 6n)];
    const headers = [drive(first, alongX), drive(first + 1n, { ...alongX, hi_buf_out: 1 })];
    const tails = (a: bigint, b: bigint) => [drive(TAIL | a), drive(TAIL | b, { hi_buf_out: 1 })];
    expect(judge(DOR, ...entering, ...headers, ...tails(6n, 5n))).toBe('held');
    expect(judge(DOR, ...entering, ...headers, ...tails(5n, 6n))).toMatch(/^violated/);
  });

  test.each<[string, (Tick | [Tick, Tick])[], RegExp]>([
    ['passes by on its way to another router', [offer(lone, { lo_way_in: 3 })], /held/],
    ['is taken from another router', [take(lone, { lo_way_in: 3 })], /for another way/],
    ['has a body taken without its header', [take(5n)], /for another way/],
    ['is acknowledged before it comes', [{ lo_ack_out: 1 }], /without a flit/],
    ['is driven out of turn', [take(lone, { hi_pri_in: 1 }), drive(lone, alongX)], /out of turn/],
    ['is late on the lines', [take(lone), [drive(0n, alongX), drive(lone, alongX)]], /both ticks/],
    ['leaves its buffer allocated', [take(lone), drive(lone, alongX), { lo_free_out: 0xe0 }], /as free/],
    ['leaves a full line high', [take(lone), drive(lone, alongX), { lo_full_out: 1 }], /as full/],
    ['leaves a request high', [take(lone), drive(lone, alongX), { hi_pri_out: 4 }], /requests/],
    ['comes with a second header', [take(header(2n, 2n)), take(lone)], /^inconclusive/],
  ])('%s', (_, cycles, verdict) => {
    expect(judge(DOR, ...cycles)).toMatch(verdict);
  });
});

const board = (port: string, ...faults: string[]) =>
  ({ boards: [{ port }], faults, compare: 'flit' }) as const;

test.each([
  mesh([3, 3]),
  mesh([2, 2, 2], { routing: 'adaptive', processors: 2, depth: 1 }),
  torus([4, 4], { routing: 'adaptive-ring', ways: 20 }),
  { ...mesh([1]), loopback: true },
])('models and a slow board pass under a heavy load: $topology of $size', async (config) => {
  const options = { load: 0.5, cycles: 40, scoreboard: ['all'], ...board('virtual', 'delay') };
  expect((await collect(runTraffic(createNetwork(config), options))).error).toBeUndefined();
});

describe('the drain', () => {
  const unfinished = vectorOf(mesh([2]), [
    { inject: { node: [0], flits: [head(1), body(1), body(2)] } },
    { run: 20 },
    { expect: { node: [1], received: [] } },
  ]);
  const changed = (model: (design: RouterDesign) => RouterDesign['model']) => {
    const { router } = unfinished.network.design;
    return serve(modelBoard({ ...router, model: model(router) })).path;
  };

  test('completes an open packet', async () => {
    expect((await resultOf(unfinished, board('virtual', 'delay'))).status).toBe('passed');
    // The fourth flit is the tail that the drain adds.
    expect(await resultOf(unfinished, board('virtual', 'drop-flit:nth=4'))).toMatchObject({
      status: 'failed',
      failure: { node: '0/x', kind: 'lost' },
    });
  });

  test('finds a router that ignores a flit which is for it', async () => {
    const port = changed(({ layout, model }) => (_, pins) => {
      const [flit, valid] = ['lo_flit_in', 'lo_valid_in'].map((name) => layout.named('in').get(name)!);
      return injectFault({ layout, create: (inner) => model!(1, inner, new State()) }, pins, (inner) => ({
        beforeEdge: () => readPin(flit, inner) === 2n && writePin(valid, 0n, inner),
      }));
    });
    expect(await resultOf(unfinished, board(port))).toMatchObject({
      status: 'failed',
      failure: { node: '0/x', summary: expect.stringMatching(/does not take a flit from way 0/) },
    });
  });
});
