import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assemble } from '../../../src/chips/mway/registers.js';
import { createNetwork, replayVector, runTraffic } from '../../../src/index.js';
import { exportTrace } from '../../../src/waveforms/export.js';
import { observe, totalsOf } from '../../papers/figure.js';
import { collect, resultOf, vectorOf } from '../../support/runs.js';
import { body, gridOf, head, mesh, scenario, tail, torus } from './support.js';

const configs = fc
  .record({
    ring: fc.boolean(),
    adaptive: fc.boolean(),
    size: fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 3 }),
    buffers: fc.integer({ min: 3, max: 8 }),
    depth: fc.integer({ min: 2, max: 3 }),
    processors: fc.constantFrom(1, 2, 15),
  })
  .filter(({ size }) => size.some((side) => side > 1))
  .map(({ ring, adaptive, size, ...options }) =>
    (ring ? torus : mesh)(size, {
      ...options,
      routing: (adaptive ? 'adaptive' : 'dor') + (ring ? '-ring' : ''),
    }),
  );

test('a lone packet takes a shortest way, at a cycle a hop and a flit a cycle', () =>
  fc.assert(
    fc.asyncProperty(configs, fc.nat(), fc.nat(), fc.nat(5), async (config, a, b, more) => {
      const grid = gridOf(config);
      const [from, to] = [a % grid.hosts, b % grid.hosts];
      const hops = config.size.reduce((sum, k, d) => {
        const distance = Math.abs(grid.coordinate(from, d) - grid.coordinate(to, d));
        return sum + (config.topology === 'torus' ? Math.min(distance, k - distance) : distance);
      }, 0);
      const data = Array.from({ length: 1 + more }, (_, i) => `0x${'f'.repeat(31)}${i}`);
      const node = grid.name(to);
      const { failure, status } = await resultOf(
        vectorOf(config, [
          { send: { from: grid.name(from), to: node, data } },
          { run: 'idle' },
          { expect: { node, received: [data] } },
          { expect: { node, latency: hops + 1 + data.length } },
        ]),
      );
      expect([status, failure]).toEqual(['passed', undefined]);
    }),
    { numRuns: 25 },
  ));

test('every node is found by its name', () =>
  fc.assert(
    fc.property(configs, fc.nat(), (config, n) => {
      const grid = gridOf(config);
      expect(grid.locate(grid.name(n % grid.nodes))).toBe(n % grid.nodes);
      expect(grid.locate(grid.address(n % grid.hosts))).toBe(n % grid.hosts);
    }),
    { numRuns: 30 },
  ));

test('the ring algorithm keeps to the low class until the group of the destination', async () => {
  // Figure 7's ring, from 2 to 5. Buffer 0 is low and buffer 1 high; channels 4 to 7 are group 1.
  const send = { from: [2], to: [5], data: [1] };
  const { on } = await observe(scenario(torus([8], { buffers: 2 }), [{ send }, { run: 'idle' }]));
  expect(['2/x x+ vc 0', '3/x x+ vc 1', '4/x x+ vc 1'].map((label) => on(label).length)).toEqual([2, 2, 2]);
});

test('an adaptive header goes round a way whose buffers are taken', async () => {
  const steps = [
    { stall: { node: '0,0/x', port: 'x+', cycles: 100 } },
    ...[0, 1].map((buffer) => ({ send: { from: [0, 0], to: [1, 0], data: [buffer], buffer } })),
    { run: 10 },
    { send: { from: [0, 0], to: [1, 1], data: [7] } },
    { run: 'idle' },
  ];
  const flitsByY = async (routing: string) =>
    (await observe(scenario(mesh([2, 2], { buffers: 2, routing }), steps))).on('0,0/y y+ vc 1').length;
  expect([await flitsByY('dor'), await flitsByY('adaptive')]).toEqual([0, 2]);
});

test('processors that share a channel take turns', async () => {
  const sends = [0, 1, 2].map((p) => ({ send: { from: [0, p], to: [0, p], data: [1, 2] } }));
  const { on } = await observe(scenario(mesh([2], { processors: 3 }), [...sends, { run: 'idle' }]));
  // The first step is in cycle 5.
  expect(['0', '0/p1', '0/p2'].map((node) => on(`${node} inject vc 0`).map(({ tick }) => tick >> 1))).toEqual(
    [
      [6, 9, 12],
      [7, 10, 13],
      [8, 11, 14],
    ],
  );
});

test('a program changes a router, and a packet overtaken keeps its own latency', async () => {
  const { status } = await resultOf(
    vectorOf(mesh([2]), [
      { program: { node: '0/x', text: 'MODE 0 // disabled' } },
      { run: 2 },
      { send: { from: [0], to: [1], data: [1] } },
      { run: 10 },
      { send: { from: [0], to: [0], data: [2], buffer: 1 } },
      { run: 10 },
      { expect: { node: [0], latency: 2 } },
      { expect: { node: [1], received: [] } },
      { program: { node: [1], text: '0 8' } },
      { run: 'idle' },
      // Enabled at the first edge of its 20th cycle, the router is asked for in the next.
      { expect: { node: [1], latency: 24 } },
    ]),
  );
  expect(status).toBe('passed');
});

test('loop-back sends packets through a lone router, both ways', async () => {
  const { on, deliveries } = await observe(
    scenario({ ...mesh([1]), loopback: true }, [
      { send: { from: [0], to: [0], data: [1] } },
      { send: { from: [0], to: [0], data: [2, 3], way: 'x-' } },
      { run: 'idle' },
    ]),
  );
  expect([on('0/x x+ vc 3').length, on('0/x x- vc 3').length, deliveries.length]).toEqual([2, 3, 2]);
});

test('an export names the channel that a flit leaves, as numbers', async () => {
  const send = { from: '1/p1', to: [0], data: [1] };
  const vector = scenario(mesh([2], { processors: 2 }), [{ send }, { run: 'idle' }]);
  const { batches } = await collect(replayVector(vector));
  const lines = (format: 'jsonl' | 'csv') =>
    [...exportTrace(vector.network, batches, format)].join('').trim().split('\n');
  const places = lines('jsonl')
    .map((line) => JSON.parse(line))
    .map(({ node, port }) => `${node} ${port}`);
  expect([...new Set(places)]).toEqual(['1,1 inject', '1 x-', '0 eject']);
  expect(new Set(lines('csv').map((line) => line.split(',').length))).toEqual(new Set([6]));
});

describe('saturation', () => {
  test.each([
    ['dor', mesh([3, 3], { buffers: 1, depth: 1 })],
    ['adaptive', mesh([3, 3], { buffers: 2, routing: 'adaptive' })],
    ['dor-ring', torus([8], { buffers: 2 })],
    ['adaptive-ring', torus([5, 4], { buffers: 3, routing: 'adaptive-ring' })],
  ])('%s delivers everything', async (_, config) => {
    const { packets, saturated } = await totalsOf(createNetwork(config), { load: 1, cycles: 200 });
    expect(saturated).toBe(true);
    expect(packets.delivered).toBe(packets.sent);
  });

  test('dor on a ring deadlocks, and the report goes once round it', async () => {
    const network = createNetwork(torus([6], { routing: 'dor', buffers: 1 }));
    const { error } = await collect(runTraffic(network, { traffic: 'tornado', load: 1, cycles: 500 }));
    expect(error.failure.kind).toBe('deadlock');
    expect(error.failure.channels.toSorted()).toEqual([0, 1, 2, 3, 4, 5].map((x) => `${x}/x x+`));
  });
});

test('a run reports the use of shared channels', async () => {
  // Each packet crosses both channels of two.
  const options = { traffic: 'bit-complement', load: 0.1, cycles: 3000 };
  const { packets, channelUse, injectionRate, ejectionRate } = await totalsOf(
    createNetwork(mesh([2])),
    options,
  );
  expect(injectionRate).toBeCloseTo((5 * packets.sent) / 2 / 3000, 2);
  expect(ejectionRate).toBeCloseTo(injectionRate, 2);
  expect(channelUse.mean).toBeCloseTo(2 * injectionRate, 2);
});

test.each([
  ['a header for no channel', [head(3), tail(1)], 'blocked', /no free buffer at way 1 of channel 2/],
  ['a flit with no header', [body(1)], 'blocked', /no buffer is open/],
  ['a header within a packet', [head(1), head(1)], 'protocol', /before the last packet had a tail/],
])('%s is reported', async (_, flits, kind, text) => {
  const { failure } = await resultOf(
    scenario(mesh([3]), [{ inject: { node: [0], flits } }, { run: 'idle' }]),
  );
  expect(failure?.kind).toBe(kind);
  expect(JSON.stringify(failure)).toMatch(text);
});

test.each([
  [mesh([1]), /no router/],
  [{ ...mesh([2]), loopback: true }, /loop-back needs/],
  [mesh([257]), /at most/],
  [mesh([256, 256, 256]), /at most/],
  [mesh([3, 3], { processors: 29 }), /33 ways/],
  [mesh([3, 3], { ways: 4 }), /5 ways/],
  [mesh([3, 3], { dimensions: 1 }), /2 dimensions/],
  [torus([3], { buffers: 1 }), /each of its classes/],
  [torus([3], { buffers: 2, routing: 'adaptive-ring' }), /each of its classes/],
  [mesh([3], { lowBuffers: 5 }), /each of its classes/],
])('a network that cannot be built is refused: %#', (config, reason) => {
  expect(() => createNetwork(config)).toThrow(reason);
});

test.each([
  [{ send: { from: '0/x', to: [1], data: [1] } }, /has no host/],
  [{ send: { from: [0], to: [1], data: [1], way: 'x-' } }, /unknown way/],
  [{ send: { from: [0], to: [1], data: [1], buffer: 4 } }, /0 to 3/],
  [{ send: { from: [0], to: [[0], [1]], data: [1] } }, /one destination/],
  [{ stall: { node: '0/x', port: 'eject', cycles: 1 } }, /unknown port/],
  [{ program: { node: '1/x', text: '' } }, /unknown router/],
  [{ program: { node: '0/x', text: 'MODE 1000000' } }, /24 bits/],
  [{ write: { node: [0], address: 0, words: [1] } }, /no memory/],
])('a bad step is refused: %#', (step, reason) => {
  expect(() => scenario(mesh([2]), [step])).toThrow(reason);
});

test('a register is written by name or by address', () => {
  expect(assemble('place1 030202 // y\n\n0x11 30202')).toEqual([0x51030202, 0x51030202]);
});
