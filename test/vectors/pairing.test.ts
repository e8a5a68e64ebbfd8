import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canPair } from '../../src/vectors/observations.js';

/** Bit n of a pattern says that it fits the value n. */
const fits = (pattern: number, value: number) => ((pattern >> value) & 1) === 1;

const byTryingAll = ([pattern, ...rest]: number[], values: number[]): boolean =>
  pattern === undefined ||
  values.some((value, i) => fits(pattern, value) && byTryingAll(rest, values.toSpliced(i, 1)));

test('patterns are paired with values whenever some order allows it', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(15), fc.nat(3)), { maxLength: 6 }), (rows) => {
      const [patterns, values] = [0, 1].map((column) => rows.map((row) => row[column]));
      expect(canPair(patterns, values, fits)).toBe(byTryingAll(patterns, values));
    }),
    { numRuns: 1000 },
  );
});
