import { describe, expect, test } from 'vitest';
import { CHIPS } from '../../src/chips/registry.js';
import { discoverVectors } from '../../src/vectors/discovery.js';
import { resultsOf, VIRTUAL } from '../support/runs.js';

describe.each(CHIPS.map(({ name }) => name))('the %s suite', (chip) => {
  const { vectors, errors } = discoverVectors([`firmware-vectors/${chip}`]);

  test('has at least 20 vectors, all well-formed', () => {
    expect(errors).toEqual([]);
    expect(vectors.length).toBeGreaterThanOrEqual(20);
  });

  test.each([
    ['the model', {}],
    ['a virtual board, cycle by cycle', { ...VIRTUAL, compare: 'cycle' }],
    ['a virtual board that drives the network', { ...VIRTUAL, compare: 'flit' }],
  ] as const)('passes on %s', async (_, options) => {
    expect((await resultsOf(vectors, options)).filter(({ status }) => status !== 'passed')).toEqual([]);
  });
});
