import fc from 'fast-check';
import { lastValueFrom } from 'rxjs';
import { expect, test } from 'vitest';
import { gradeSuite } from '../../src/assurance/grade-suite.js';
import { inShard } from '../../src/farm/shard.js';
import { sweep, type SweepOptions } from '../../src/index.js';
import { loadSuite } from '../../src/vectors/files/discovery.js';
import { flitrig } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { resultsOf } from '../support/runs.js';

const shards = (count: number) => Array.from({ length: count }, (_, i) => ({ index: i + 1, count }));
const FILES = ['send-to-self', 'turns', 'walking-bits'].map((name) => `firmware-vectors/starp/${name}.yaml`);

test('shards are disjoint, complete, in order and as even as can be', () => {
  fc.assert(
    fc.property(fc.nat(200), fc.integer({ min: 1, max: 40 }), (length, count) => {
      const items = [...Array(length).keys()];
      const parts = shards(count).map((shard) => inShard(items, shard));
      expect(parts.flat().sort((a, b) => a - b)).toEqual(items);
      for (const part of parts) {
        expect(part).toEqual([...part].sort((a, b) => a - b));
        expect(Math.abs(part.length - length / count)).toBeLessThan(1);
      }
    }),
  );
});

test('the report says that it is a shard', async () => {
  const { code, stdout } = await flitrig('test', ...FILES, '--shard', '2/2');
  expect(code).toBe(0);
  expect(stdout).toMatch(/^PASS .*\n\nshard 2\/2: 1 of 3 vectors\n1 passed/);
});

test.each([
  [{ index: 2, count: 2 }, 'shard 2/2 is empty, with only 1 vector'],
  [{ index: 0, count: 2 }, 'shards count from 1'],
])('shard %j of one vector is bad input', async (shard, cause) => {
  await expect(resultsOf(loadSuite([FILES[0]]), { shard })).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(cause),
  });
});

test("a grade's shards add up to it", async () => {
  const suite = loadSuite([FILES[0]]);
  const [whole, ...parts] = await Promise.all(
    [undefined, ...shards(3)].map((shard) => lastValueFrom(gradeSuite(suite, { shard, workers: 1 }))),
  );
  for (const key of ['faults', 'caught'])
    expect(parts.reduce((sum, part) => sum + part[key], 0)).toBe(whole[key]);
  const missed = (grades) => grades.flatMap((grade) => grade.missed.map(({ fault }) => fault)).sort();
  expect(missed(parts)).toEqual(missed([whole]));
});

test("a sweep's shards share its points if the loads are given, and otherwise its curves", async () => {
  const file = scratch({ 'n.yaml': '{chip: vc, topology: mesh, size: [2]}' })('n.yaml');
  const base = { vary: { vcs: [1, 2] }, seeds: 1, workers: 1, traffic: { cycles: 100 } };
  const curves = async (options: SweepOptions) =>
    (await lastValueFrom(sweep(file, { ...base, ...options }))).curves;
  const loads = [0.01, 0.02, 0.03];
  const [a, b] = await curves({ loads });
  expect(await curves({ loads, shard: { index: 1, count: 2 } })).toEqual([
    { ...a, points: [a.points[0], a.points[2]] },
    { ...b, points: [b.points[1]] },
  ]);
  expect(await curves({ shard: { index: 2, count: 2 } })).toEqual(await curves({ vary: { vcs: [2] } }));
  await expect(curves({ shard: { index: 3, count: 3 } })).rejects.toThrow('only 2 curves');
});
