import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { loadVector, replayVector, runTraffic, type Network, type RunOptions } from '../../src/index.js';
import type { RunControl } from '../../src/run/options.js';
import { collect, contentOf, serve, starpMesh } from '../support/runs.js';

const mesh = starpMesh(3, 3);
const at = (...nodes: string[]) => nodes.map((node) => ({ node, port: 'virtual' }));

const fault = fc.oneof(
  fc.constant('delay'),
  fc.integer({ min: 1, max: 30 }).map((nth) => `drop-flit:nth=${nth}`),
  fc
    .tuple(fc.integer({ min: 1, max: 30 }), fc.nat(40))
    .map(([nth, after]) => `repeat-flit:nth=${nth},after=${after}`),
  fc.tuple(fc.nat(17), fc.nat(1)).map(([bit, value]) => `stuck-bit:bit=${bit},value=${value}`),
  fc
    .tuple(fc.constantFrom('x+', 'y-', 'eject'), fc.nat(17), fc.nat(90))
    .map(([port, bit, tick]) => `flip-bit:port=${port},bit=${bit},tick=${tick}`),
  fc
    .tuple(fc.constantFrom('xp_ra_out', 'ym_te_out', 'inject_ack', 'loopback'), fc.nat(90))
    .map(([pin, tick]) => `flip-bit:pin=${pin},tick=${tick}`),
);
const place = fc.constantFrom('1,1', '0,0', '2,1');
const compare = fc.constantFrom('cycle', 'flit', 'flit', 'packet');

/** Ends a batch after every tick, as lock-step does on a slow enough line. */
function tickByTick(): RunControl {
  let [limit, now] = [0, 0];
  return { holds: ({ tick }) => (now = tick) >= limit, released: async () => void (limit = now + 1) };
}

/** Runs in both modes, expects the same trace and verdict, and returns the predicted run. */
async function bothModes(network: Network, run: (options: RunOptions) => Parameters<typeof collect>[0]) {
  const [predicted, locked] = await Promise.all([
    collect(run({ sync: 'predict' })),
    collect(run({ sync: 'lockstep' })),
  ]);
  expect(predicted.error?.name ?? 'RouterFailure').toBe('RouterFailure');
  expect(predicted.error?.failure).toEqual(locked.error?.failure);
  expect(contentOf(network, predicted.batches)).toEqual(contentOf(network, locked.batches));
  return predicted;
}

test('prediction gives the trace and verdict of lock-step, whatever the board does', async () => {
  let rollbacks = 0;
  await fc.assert(
    fc.asyncProperty(fc.nat(), fault, compare, place, async (seed, fault, compare, node) => {
      const options = {
        seed,
        load: 0.25,
        cycles: 100,
        boards: at(node),
        faults: [fault],
        compare,
        quietWindow: 48,
      };
      rollbacks += (await bothModes(mesh, (sync) => runTraffic(mesh, { ...options, ...sync }))).boards[0]
        .rollbacks;
    }),
    { numRuns: 30 },
  );
  expect(rollbacks).toBeGreaterThan(30);
});

test('a failure is explained alike, however the ticks are batched', async () => {
  // While the clock stands still, lock-step puts a whole stretch in one batch.
  const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now());
  onTestFinished(() => clock.mockRestore());
  await fc.assert(
    fc.asyncProperty(fc.nat(), fault, place, compare, async (seed, fault, node, compare) => {
      const options = { seed, load: 0.25, cycles: 100, boards: at(node), faults: [fault], quietWindow: 48 };
      const run = (control?: RunControl) =>
        collect(runTraffic(mesh, { ...options, sync: 'lockstep', compare, control }));
      const [whole, split] = await Promise.all([run(), run(tickByTick())]);
      expect(split.batches.every(({ start, end }) => end === start + 1)).toBe(true);
      expect(whole.error?.failure).toEqual(split.error?.failure);
    }),
    // In the example, a packet that crosses after the failure is the equal of one before it.
    { numRuns: 10, examples: [[2, 'stuck-bit:bit=0,value=0', '2,1', 'packet']] },
  );
});

test('the same holds in loop-back', async () => {
  const vectors = ['thesis-loop-back', 'loop-back-contention', 'thesis-multicast-deadlock'].map((name) =>
    loadVector(`firmware-vectors/starp/${name}.yaml`),
  );
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...vectors), fault, compare, async (vector, fault, compare) => {
      await bothModes(vector.network, (sync) =>
        replayVector(vector, { boards: at('0,0'), faults: [fault], compare, ...sync }),
      );
    }),
    { numRuns: 20 },
  );
});

test.each(['cycle', 'flit'] as const)(
  "three adjacent sound boards give the model's own trace at the %s level",
  async (compare) => {
    const traffic = { load: 0.2, cycles: 150 };
    const { batches, error, boards } = await bothModes(mesh, (sync) =>
      runTraffic(mesh, { ...traffic, ...sync, compare, boards: at('1,1', '1,0', '0,1') }),
    );
    expect(error).toBeUndefined();
    expect(boards.map(({ flits }) => flits > 0)).toEqual([true, true, true]);
    expect(contentOf(mesh, batches)).toEqual(
      contentOf(mesh, (await collect(runTraffic(mesh, traffic))).batches),
    );
  },
);

test.each(['cycle', 'flit'] as const)(
  'of two adjacent boards, the faulty one is named at the %s level',
  async (compare) => {
    const faulty = serve(modelBoard(mesh.design.router, { faults: ['stuck-bit:port=x+,bit=3'] }));
    const boards = [...at('0,1'), { node: '1,1', port: faulty.path }];
    const { error } = await collect(runTraffic(mesh, { load: 0.2, cycles: 300, boards, compare }));
    expect(error.failure).toMatchObject({
      kind: 'mismatch',
      node: '1,1',
      board: faulty.path,
      port: 'x+',
      bits: [3],
    });
  },
);

test('a slower board fails cycle by cycle, and passes flit by flit under contention', async () => {
  const run = (compare: RunOptions['compare']) =>
    collect(runTraffic(mesh, { load: 0.3, cycles: 400, boards: at('1,1'), faults: ['delay'], compare }));
  expect((await run('cycle')).error.failure.kind).toBe('mismatch');
  const { error, boards } = await run('flit');
  expect(error).toBeUndefined();
  // Each rollback gains a tick, so prediction never costs much more than lock-step.
  expect(boards[0].rollbacks).toBeLessThan(boards[0].cycles);
});

test('prediction needs few round trips where lock-step needs one a cycle', async () => {
  const [[predicted], [locked]] = await Promise.all(
    (['predict', 'lockstep'] as const).map(
      async (sync) => (await collect(runTraffic(mesh, { cycles: 1000, boards: at('1,1'), sync }))).boards,
    ),
  );
  expect(locked.roundTrips).toBeGreaterThanOrEqual(locked.cycles);
  expect(predicted.roundTrips * 20).toBeLessThan(predicted.cycles);
});

test.each(['cycle', 'flit'] as const)(
  'a board with the least room that the protocol allows gives the same trace at the %s level',
  async (compare) => {
    const board = serve(
      modelBoard(mesh.design.router, { room: { requestRoom: 3 * 37 + 80, replyRoom: 80, replySlots: 1 } }),
    );
    const traffic = { load: 0.3, cycles: 200 };
    const { batches, error } = await collect(
      runTraffic(mesh, { ...traffic, compare, boards: [{ node: '1,1', port: board.path }] }),
    );
    expect(error).toBeUndefined();
    expect(contentOf(mesh, batches)).toEqual(
      contentOf(mesh, (await collect(runTraffic(mesh, traffic))).batches),
    );
  },
);
