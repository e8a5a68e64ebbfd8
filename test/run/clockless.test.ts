import { expect, test } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { PinAdapter } from '../../src/core/pin-adapter.js';
import {
  createNetwork,
  loadSuite,
  PinLayout,
  resolveChip,
  runTraffic,
  type RouterDesign,
} from '../../src/index.js';
import { flitrig, startBoard } from '../support/cli.js';
import { collect, resultOf, resultsOf, serve, vectorOf } from '../support/runs.js';

const clockless = (chip: string, ...faults: string[]) => ({
  boards: [{ port: serve(modelBoard(resolveChip(chip).router({}), { clockless: true, faults })).path }],
});
const send = (from: number[], to: number[], ...data: number[]) => ({ send: { from, to, data } });
const hop = (chip: string) =>
  vectorOf(
    { chip, topology: chip === 'trc' ? 'torus' : 'mesh', size: [3, 2] },
    [send([0, 0], [2, 0], 0x12, 0x23), { run: 'idle' }, { expect: { node: [0, 1], received: [] } }],
    [1, 0],
  );

test.each(['trc', 'mrc'])(
  'a %s without a clock passes its reset, boot and loop-back vectors',
  async (chip) => {
    const vectors = loadSuite([`firmware-vectors/${chip}`]).filter(({ file }) =>
      /boot-early|reset\.|deadlock|own-tail|shared-lines-x/.test(file),
    );
    const results = (await resultsOf(vectors, clockless(chip))).filter(({ status }) => status !== 'skipped');
    expect(results.length).toBeGreaterThan(1);
    expect(results.filter(({ status }) => status !== 'passed')).toEqual([]);
  },
);

test.each(['trc', 'mrc'])('and a faulty %s still fails, at its node', async (chip) => {
  const { failure } = await resultOf(hop(chip), clockless(chip, 'stuck-bit:bit=4'));
  expect(failure).toMatchObject({
    node: '1,0',
    port: 'x+',
    summary: expect.stringContaining('bit 4 differs'),
  });
});

test('it carries traffic beside another board, and cannot be compared by cycle', async () => {
  const network = createNetwork({ chip: 'trc', topology: 'torus', size: [3, 2] });
  const boards = ['0,0', '1,0'].map((node) => ({ ...clockless('trc').boards[0], node }));
  const { error, boards: reports } = await collect(runTraffic(network, { load: 0.3, cycles: 60, boards }));
  expect([error, reports.every(({ flits }) => flits > 20)]).toEqual([undefined, true]);
  await expect(resultOf(hop('trc'), { ...clockless('trc'), compare: 'cycle' })).rejects.toThrow(
    'answers without a clock',
  );
});

test('two VCs that use their shared lines within one settling time are inconclusive', async () => {
  // Both flits wait in the board until it has booted, and then leave at once.
  const held = (reset: unknown) => ({ drive: { node: [1, 2], pins: { reset } } });
  const steps = [
    held(1),
    send([0, 1], [2, 1], 1),
    send([3, 1], [2, 1], 2),
    { run: 40 },
    held('release'),
    { run: 'idle' },
    { expect: { node: [0, 0], received: [] } },
  ];
  const vector = vectorOf({ chip: 'trc', topology: 'torus', size: [4, 4] }, steps, [1, 1]);
  expect(await resultOf(vector, clockless('trc'))).toMatchObject({
    status: 'inconclusive',
    reason: expect.stringContaining('both VCs'),
  });
});

test('`board --clockless` serves one, but not of a clocked chip', async () => {
  const board = await startBoard('--chip', 'mrc', '--clockless');
  const { status, boards } = await resultOf(hop('mrc'), { boards: [{ port: board.path }] }).finally(
    board.stop,
  );
  expect([status, boards[0].roundTrips > boards[0].cycles]).toEqual(['passed', true]);
  expect(await flitrig('board', '--chip', 'starp', '--clockless')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('starp is a clocked chip'),
  });
});

test('one that holds another chip gets its inputs in the order of its own pins', async () => {
  const mrc = resolveChip('mrc');
  const plain = mrc.router({});
  const reversed = (direction: 'in' | 'out') =>
    [...plain.layout.named(direction).values()].reverse().map((pin) => [pin]);
  const layout = new PinLayout(reversed('in'), reversed('out'));
  const model: RouterDesign['model'] = (_, pins, state) => {
    const inner = new Int32Array(plain.layout.words);
    const router = plain.model(1, inner, state);
    const adapter = new PinAdapter({ ...plain, layout }, plain, 0, []);
    return {
      clock() {
        inner.set(adapter.toBoard(pins).subarray(0, plain.layout.inputs.words));
        const changed = router.clock(0);
        pins.set(adapter.fromBoard(inner.subarray(plain.layout.inputs.words)), layout.inputs.words);
        return changed;
      },
    };
  };
  const other = { ...plain, chip: 'other', layout, model };
  const network = createNetwork(
    { chip: 'mrc', topology: 'mesh', size: [2, 2], nodes: [{ node: [0, 0], chip: 'other' }] },
    (name) => (name === 'other' ? { ...mrc, name, router: () => other } : mrc),
  );
  const { path } = serve(modelBoard(other, { clockless: true }));
  const { error, boards } = await collect(
    runTraffic(network, { load: 0.1, cycles: 60, boards: [{ node: '0,0', port: path }] }),
  );
  expect(error).toBeUndefined();
  expect(boards[0].flits).toBeGreaterThan(0);
});
