import fc from 'fast-check';
import { expect, test } from 'vitest';
import { replayVector } from '../../../src/index.js';
import { collect, resultOf, starpVector, vectorOf } from '../../support/runs.js';

const node = fc.tuple(fc.nat(4), fc.nat(3));
const words = fc.array(fc.integer({ min: 0, max: 2 ** 32 - 1 }), { minLength: 1, maxLength: 8 });

test('a packet takes 3 cycles a hop and then a flit a cycle, whoever holds the tokens', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('mesh', 'torus'),
      node,
      node,
      words,
      async (topology, from, to, data) => {
        const hops = [5, 4].reduce((sum, side, d) => {
          const straight = Math.abs(from[d] - to[d]);
          return sum + (topology === 'torus' ? Math.min(straight, side - straight) : straight);
        }, 0);
        const latency = 3 * (hops + 1) + (2 + 2 * data.length) - 1;
        // The first packet fetches the tokens of the - ports, and the second finds them there.
        const once = [{ send: { from, to, data } }, { run: 'idle' }, { expect: { node: to, latency } }];
        const steps = [...once, ...once, { expect: { node: to, address: 0x400, words: data } }];
        expect(await resultOf(vectorOf({ chip: 'starp', topology, size: [5, 4] }, steps))).toMatchObject({
          status: 'passed',
        });
      },
    ),
    { numRuns: 60 },
  );
});

test('a lone multicast that never reuses a channel reaches each destination at its own address', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.subarray([0, 1, 2, 3, 4], { minLength: 1 }),
      fc.array(fc.nat(3), { minLength: 5, maxLength: 5 }),
      words,
      async (xs, ys, data) => {
        const to = xs.map((x) => [x, ys[x]]);
        const address = xs.map((x) => [0x000, 0x200, 0x400, 0x800, 0xc00][x] + 16);
        const checks = to.map((at, i) => ({ expect: { node: at, address: address[i], words: data } }));
        const result = await resultOf(
          starpVector([5, 4], [{ send: { from: [0, 0], to, address, data } }, { run: 'idle' }, ...checks]),
        );
        expect(result).toMatchObject({ status: 'passed' });
      },
    ),
    { numRuns: 40 },
  );
});

test('under steady contention, each of four inputs gets every fourth turn', async () => {
  const sources = [
    [0, 1],
    [2, 1],
    [1, 0],
    [1, 1],
  ];
  const sends = Array.from({ length: 40 }, (_, i) => ({
    send: { from: sources[i % 4], to: [1, 2], data: [i % 4, i] },
  }));
  const { batches, error } = await collect(
    replayVector(
      starpVector([3, 3], [...sends, { run: 'idle' }, { expect: { node: [0, 0], received: [] } }]),
    ),
  );
  const order = batches.flatMap((batch) => batch.deliveries.map(({ payload }) => payload[0]));
  expect([error, order.length]).toEqual([undefined, 40]);
  for (let i = 0; i + 4 <= order.length; i++) expect(new Set(order.slice(i, i + 4)).size).toBe(4);
});

test('the far corner of a 128×128 mesh is in reach', async () => {
  const steps = [
    { send: { from: [0, 0], to: [127, 127], data: [7] } },
    { run: 'idle' },
    { expect: { node: [127, 127], latency: 3 * 255 + 3 } },
  ];
  expect(await resultOf(starpVector([128, 128], steps))).toMatchObject({ status: 'passed' });
});
