import { describe, expect, test } from 'vitest';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { injectFault } from '../../src/chips/faults.js';
import { createNetwork, loadVector, readPin, runTraffic, writePin, type Vector } from '../../src/index.js';
import { collect, resultOf, serve, vectorOf, VIRTUAL } from '../support/runs.js';

const MESH = { chip: 'mrc', topology: 'mesh', size: [3, 2] };
const TORUS = { chip: 'mrc', topology: 'torus', size: [4, 2] };
const TAIL = 0x100;
const LONG = Array.from({ length: 24 }, (_, i) => 0x10 + i);

const send = (from: number[], to: number[], ...data: number[]) => ({ send: { from, to, data } });
/** An MRC packet starts with its offsets in x and y. */
const inject = (node: number[], ...flits: number[]) => ({ inject: { node, flits } });
// It is about a node that gets nothing, so only the harness's own rules can catch the board.
const blind = [{ run: 1 }, { expect: { node: [0, 1], received: [] } }];
/** Four packets that each hold a link of row 0 and wait for the next. */
const ring = [
  ...[0, 1, 2, 3].map((x) => ({ stall: { node: [x, 0], port: 'x+', cycles: 60 } })),
  ...[0, 1, 2, 3].map((x) => send([x, 0], [(x + 2) % 4, 0], x, ...LONG)),
  { run: 'deadlock' },
];

async function endOf(vector: Vector, compare: 'flit' | 'packet', fault: string) {
  const { status, failure } = await resultOf(vector, { ...VIRTUAL, compare, faults: [fault] });
  return failure?.summary ?? status;
}

describe.each(['flit', 'packet'] as const)('at the %s level', (compare) => {
  test.each([
    [
      'sends nothing of a packet without a tail',
      vectorOf(MESH, [inject([0, 0], 2, 0, 0xa1), ...blind], [0, 0]),
      'stuck-bit:pin=xp_req_out',
      '1 packet entered and never left',
    ],
    [
      'repeats the last flit of a packet without a tail',
      vectorOf(MESH, [inject([0, 0], 2, 0, 0xa1), ...blind], [0, 0]),
      'repeat-flit:nth=3',
      'flit 4 of a packet is extra',
    ],
    [
      'loses a packet far from a deadlock',
      vectorOf(TORUS, [send([0, 1], [1, 1], 7), send([0, 1], [1, 1], 8), ...ring], [1, 1]),
      'drop-flit:nth=2',
      '1 packet entered and never left',
    ],
    [
      'refuses a packet far from a deadlock',
      vectorOf(TORUS, [send([0, 1], [1, 1], 7), send([1, 1], [2, 1], 8), ...ring], [1, 1]),
      'stuck-bit:pin=inject_req_in',
      'the input inject has not acknowledged a flit',
    ],
    [
      'delivers a packet twice before it joins a deadlock',
      vectorOf(TORUS, [inject([1, 1], 0, 1, TAIL | 7), { run: 40 }, ...ring], [1, 0]),
      'repeat-flit:nth=1,after=30',
      'a packet left twice',
    ],
    [
      'is blocked where the model is not',
      vectorOf(MESH, [inject([2, 0], 1, 0, ...LONG, TAIL), ...blind], [2, 0]),
      'stuck-bit:pin=xp_req_out',
      'the input inject has not acknowledged a flit',
    ],
  ])('a board that %s fails, and a slow one passes', async (_, vector, fault, summary) => {
    expect(await endOf(vector, compare, fault)).toContain(summary);
    expect(await endOf(vector, compare, 'delay')).toBe('passed');
  });
});

test('a board within a deadlock cannot skip a packet of a flow', async () => {
  const steps = [send([1, 1], [1, 0], 7), send([1, 1], [1, 0], 8), { run: 80 }, ...ring];
  const vector = vectorOf(TORUS, steps, [1, 0]);
  expect(await endOf(vector, 'flit', 'drop-flit:nth=1')).toContain('left before an earlier one');
  expect(await endOf(vector, 'flit', 'delay')).toBe('passed');
});

test.each([
  [
    'blocked',
    vectorOf(MESH, [inject([2, 0], 0, 0, 1), { run: 20 }, send([0, 0], [2, 0], ...LONG), ...blind], [1, 0]),
  ],
  ['in a deadlock', vectorOf(TORUS, ring, [1, 0])],
])('a sound board with other buffers passes in a network that ends %s', async (_, vector) => {
  for (const stages of [2, 10]) {
    const { model } = createNetwork({ ...vector.network.config, options: { stages } }).design.router;
    const board = serve(modelBoard({ ...vector.network.design.router, model }));
    const { status, failure } = await resultOf(vector, { boards: [{ port: board.path }], compare: 'flit' });
    expect(failure ?? status).toBe('passed');
  }
});

test.each([
  ['stuck-bit:bit=5,value=1', 'a barrier signal of unit 5, which is not due'],
  ['drop-flit:nth=1', 'has not passed a barrier signal of unit 0'],
  ['delay', 'passed'],
])('flits that routers merge must still carry the same signals (%s)', async (fault, ending) => {
  const vector = loadVector('firmware-vectors/t3e/barrier.yaml');
  const bare = { ...vector, steps: vector.steps.filter(({ kind }) => kind !== 'expect') };
  expect(await endOf(bare, 'packet', fault)).toContain(ending);
});

test('traffic does not drain for ever behind a packet without an end', async () => {
  // With this bit stuck, the symbol of an idle Mosaic channel is a digit.
  const network = createNetwork({ chip: 'mosaic', topology: 'mesh', size: [2, 1] });
  const options = {
    ...VIRTUAL,
    cycles: 20,
    compare: 'packet',
    faults: ['stuck-bit:port=eject,bit=2'],
  } as const;
  const summary = async () => (await collect(runTraffic(network, options))).error.failure.summary;
  expect(await summary()).toBe('flits left that never entered');
  Object.assign(network.design, { ports: undefined });
  expect(await summary()).toContain('has no end after 4096 flits');
});

test('at the packet level, a deadlock does not hide that packets took the wrong links', async () => {
  const sends = [1, 2, 3].flatMap((i) => [
    send([i, 0], [i - 1, 0], ...Array<number>(8).fill(i)),
    send([0, i], [0, i - 1], ...Array<number>(8).fill(3 + i)),
  ]);
  const vector = vectorOf({ ...TORUS, size: [4, 4] }, [...sends, { run: 'deadlock' }]);
  const design = vector.network.design.router;
  const swap = (words: Int32Array, which: RegExp) => {
    for (const pin of design.layout.pins.filter(({ name }) => which.test(name))) {
      const other = design.layout.named(pin.direction).get(pin.name.replace('xp', 'yp'));
      const [own, theirs] = [readPin(pin, words), readPin(other, words)];
      writePin(pin, theirs, words);
      writePin(other, own, words);
    }
  };
  const crossed = (_, pins, state) =>
    injectFault({ ...design, create: (inner) => design.model(1, inner, state) }, pins, (inner) => ({
      beforeEdge: () => swap(inner, /^xp_ack_in/),
      afterEdge: () => swap(pins, /^xp_.*_out/),
    }));
  const on = (model) =>
    resultOf(vector, { boards: [{ port: serve(modelBoard({ ...design, model })).path }], compare: 'packet' });
  expect((await on(design.model)).status).toBe('passed');
  expect(await on(crossed)).toMatchObject({
    status: 'inconclusive',
    reason: expect.stringMatching(/another link/),
  });
});

test('a sound network is not blocked while the credits that a stall held back return', async () => {
  // The buffer takes all 100 flits, and their credits need more than the 64 cycles of a quiet window.
  const data = Array.from({ length: 100 }, (_, i) => i);
  const vector = vectorOf({ chip: 'vc', topology: 'mesh', size: [2, 1], options: { buffer: 128 } }, [
    { stall: { node: [1, 0], port: 'eject', cycles: 300 } },
    send([0, 0], [1, 0], ...data),
    { run: 'idle' },
    { expect: { node: [1, 0], received: [data] } },
  ]);
  expect((await resultOf(vector)).status).toBe('passed');
  expect((await resultOf(vector, { ...VIRTUAL, compare: 'flit', faults: ['delay'] })).status).toBe('passed');
});
