import { expect, test } from 'vitest';
import { Emulator } from '../../../src/core/emulator.js';
import { writePin } from '../../../src/core/pins.js';
import { createNetwork, runTraffic } from '../../../src/index.js';
import { collect, resultOf, vectorOf, VIRTUAL } from '../../support/runs.js';
import { mesh, torus } from './support.js';

/** The violation when a router of three channels shows these outputs in one cycle of a packet's way through it. */
function violationWith(cycle: number, outputs: Record<string, number>, to = 2) {
  const network = createNetwork(mesh([3]));
  const { layout, design, topology } = network;
  const emulator = new Emulator(network);
  const router = topology.locate('0/x');
  emulator.keepAwake(router);
  while (emulator.tick < design.bootTicks) emulator.step();
  const job = design.steps.send({ from: 0, to: [to], data: [1n, 2n], extras: {} });
  emulator.queue(network.channels(0, 'inject')[0], job);
  for (let tick = 0; tick < 20; tick++) {
    if (tick === 2) for (const channel of network.channels(0, 'eject')) emulator.stall(channel, 9);
    if (tick >> 1 === cycle) {
      const pins = emulator.pins(router).slice();
      for (const [name, value] of Object.entries(outputs))
        writePin(layout.named('out').get(name)!, BigInt(value), pins);
      emulator.force(router, pins.subarray(layout.inputs.words));
    }
    emulator.step();
  }
  return emulator.violation;
}

// The processor drives channel 0 in cycles 1 to 3, and the router channel 1 in cycles 2 to 4.
test.each([
  [1, { lo_oe: 1 }, /two drivers at once on channel 0/],
  [0, { hi_oe: 1, hi_flit_out: 2 ** 129 }, /out of turn/],
  [2, { hi_ack_out: 1 }, /two receivers/],
  [7, { lo_ack_out: 1 }, /Ack without a flit/],
  [2, { hi_flit_out: 0 }, /without a header/],
  [3, { hi_flit_out: 2 ** 129 }, /before the last packet had a tail/],
  [3, { hi_buf_out: 5 }, /no buffer 5/],
  [2, { hi_way_out: 0 }, /goes to p0 .* off its route/],
  [2, { hi_class_out: 1 }, /its route gives 7/],
])('a router is blamed for showing, in cycle %i, %o', (cycle, outputs, summary) => {
  expect(violationWith(cycle, outputs)).toMatchObject({
    node: '0/x',
    summary: expect.stringMatching(summary),
  });
});

test('a router is blamed for taking a header that is for a busy processor', () => {
  expect(violationWith(1, { lo_ack_out: 1 }, 0)?.summary).toMatch(/for another way/);
});

test('a sound router breaks no rule', () => {
  expect(violationWith(2, {})).toBeUndefined();
});

const THROUGH = vectorOf(mesh([2]), [
  { send: { from: [0], to: [1], data: [1, 2, 3] } },
  { run: 'idle' },
  { expect: { node: [1], received: [[1, 2, 3]] } },
]);

test.each([
  ['drop-flit:nth=1', 'flit', 'failed'],
  ['drop-flit', 'flit', 'failed'],
  ['drop-flit:nth=4', 'packet', 'failed'],
  ['repeat-flit', 'flit', 'failed'],
  ['repeat-flit:nth=1', 'flit', 'failed'],
  ['repeat-flit:nth=5', 'cycle', 'passed'],
  ['delay', 'cycle', 'failed'],
  ['delay', 'flit', 'passed'],
] as const)('a board with %s, compared by %s, has %s', async (fault, compare, status) => {
  const result = await resultOf(THROUGH, { ...VIRTUAL, faults: [fault], compare });
  expect(result.status).toBe(status);
});

test.each([
  ['in another order', mesh([3])],
  ['by another way', mesh([2, 2], { routing: 'adaptive' })],
  ['the other way round a ring', torus([4])],
])('a slower board is not blamed when packets go %s', async (_, config) => {
  const options = { load: 0.5, cycles: 80, compare: 'flit', faults: ['delay'] } as const;
  const { error, boards } = await collect(runTraffic(createNetwork(config), { ...VIRTUAL, ...options }));
  expect(error).toBeUndefined();
  expect(boards[0].flits).toBeGreaterThan(20);
});
