import { expect, test } from 'vitest';
import { loadNetwork, loadVector, resolveChip } from '../../src/index.js';
import { scratch } from '../support/files.js';

test.each([loadNetwork, loadVector, resolveChip])(
  '%o says to upgrade for a newer file, whatever else it holds',
  (load) => {
    const file = scratch({ 'file.yaml': 'novelty: 1\nVersion: 2\n' })('file.yaml');
    expect(() => load(file)).toThrow(
      `${file}:2: this file has format version 2, and this flitrig reads up to 1; upgrade`,
    );
  },
);

test('version 1 is the default, and a version must be a whole number', () => {
  const network = 'chip: starp\ntopology: mesh\nsize: [2, 2]\n';
  const path = scratch({
    'a.yaml': network,
    'b.yaml': `${network}version: 1`,
    'c.yaml': `${network}version: one`,
  });
  expect(loadNetwork(path('b.yaml')).config).toEqual(loadNetwork(path('a.yaml')).config);
  expect(() => loadNetwork(path('c.yaml'))).toThrow('c.yaml:4: version: expected a');
});
