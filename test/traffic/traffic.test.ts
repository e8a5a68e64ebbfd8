import { expect, test } from 'vitest';
import { mix } from '../../src/core/random.js';
import { State } from '../../src/core/state.js';
import { Topology } from '../../src/core/topology.js';
import { planTraffic } from '../../src/run/traffic-plan.js';
import { createPattern } from '../../src/traffic/patterns.js';
import { BernoulliSource } from '../../src/traffic/source.js';
import { starpMesh } from '../support/runs.js';

const grid = new Topology('torus', [8, 8]);

test.each([
  ['transpose', '6,1'],
  ['bit-complement', '6,1'],
  ['Bit_Complement', '6,1'],
  ['tornado', '4,1'],
])('%s sends from 1,6 to %s', (name, to) => {
  expect(grid.name(createPattern(name, grid)(grid.locate('1,6'), 0))).toBe(to);
});

test('bit complement differs from transpose off the anti-diagonal', () => {
  expect(
    ['bit-complement', 'transpose'].map((name) =>
      grid.name(createPattern(name, grid)(grid.locate('1,2'), 0)),
    ),
  ).toEqual(['6,5', '2,1']);
});

function shares(name: string, hotSpot = {}) {
  const pattern = createPattern(name, grid, hotSpot);
  const counts = Array(64).fill(0);
  for (let i = 0; i < 64_000; i++) counts[pattern(3, mix(1, i))] += 1 / 64_000;
  return counts;
}

test('uniform traffic is even, and a hot spot gets its share on top', () => {
  // Five standard deviations of 1,000 expected packets.
  for (const share of shares('uniform')) expect(Math.abs(share * 64 - 1)).toBeLessThan(0.16);
  expect(shares('hotspot', { node: '2,0', share: 0.2 })[2]).toBeCloseTo(0.2 + 0.8 / 64, 1.7);
});

test('a source offers its load, and the seed decides its packets', () => {
  const network = starpMesh(2, 2);
  const times = (seed: number) => {
    const source = new BernoulliSource(
      network,
      planTraffic(network, { seed, load: 0.3, cycles: 200_000 }),
      new State(),
    );
    const created = [];
    for (; source.created(1) < Infinity; source.advance(1)) created.push(source.created(1));
    return created;
  };
  expect(Math.abs(times(1).length - 10_000)).toBeLessThan(500);
  expect(times(1)).toEqual(times(1));
  expect(times(1)).not.toEqual(times(2));
});

test('what cannot work is refused with the reason', () => {
  expect(() => createPattern('transpose', new Topology('mesh', [4, 2]))).toThrow('4×2 mesh does not allow');
  expect(() => createPattern('tornedo', grid)).toThrow('did you mean "tornado"');
  expect(() => planTraffic(starpMesh(2, 2), { length: 131 })).toThrow('at most 130');
});
