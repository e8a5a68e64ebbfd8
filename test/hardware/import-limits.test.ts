import { expect, test } from 'vitest';
import { withinLimits } from '../../src/vectors/import/limits.js';

const passed = (piece: string, times: number) => [...withinLimits(Array(times).fill(piece), 'v.yaml')].length;

test('an import stops where its vector could not be loaded', () => {
  const rows = '        0 : 1\n'.repeat(4000);
  expect(passed(rows, 1000)).toBe(1000);
  expect(() => passed(rows, 1001)).toThrow('more than 4,000,000 lines; import less with --cycles');
  expect(() => passed('  - run: [1, 1, 1, 1, 1, 1, 1, 1]\n'.repeat(1000), 100)).toThrow('too many steps');
});
