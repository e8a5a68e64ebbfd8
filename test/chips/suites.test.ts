import { describe, expect, test } from 'vitest';
import { CHIPS } from '../../src/chips/registry.js';
import { discoverVectors, listBundledVectors } from '../../src/vectors/files/discovery.js';
import { resultsOf, VIRTUAL } from '../support/runs.js';
import { isRandom } from '../support/suites.js';

const bundled = listBundledVectors();

describe.each(CHIPS.map(({ name }) => name))('the %s suite', (chip) => {
  const { vectors, errors } = discoverVectors([`firmware-vectors/${chip}`]);

  test('has at least 20 vectors, all well-formed', () => {
    expect(errors).toEqual([]);
    expect(vectors.length).toBeGreaterThanOrEqual(20);
  });

  test('is what `flitrig test` finds before it loads any of it', () => {
    const own = bundled.filter(({ file }) => file.startsWith(`firmware-vectors/${chip}/`));
    const titles = (list: { name: string; file: string }[]) => list.map(({ name, file }) => [name, file]);
    expect(titles(own)).toEqual(titles(vectors));
    const first = own[0].load();
    expect([first.steps, first.underTest, first.network.config]).toEqual([
      vectors[0].steps,
      vectors[0].underTest,
      vectors[0].network.config,
    ]);
  });

  test.each([
    ['the model', {}],
    ['a virtual board, cycle by cycle', { ...VIRTUAL, compare: 'cycle' }],
    ['a virtual board that drives the network', { ...VIRTUAL, compare: 'flit' }],
  ] as const)('passes on %s', async (_, options) => {
    // test/hardware/verdicts.test.ts has the long ones too.
    const short = vectors.filter(({ file }) => !isRandom(file));
    expect((await resultsOf(short, options)).filter(({ status }) => status !== 'passed')).toEqual([]);
  });
});
