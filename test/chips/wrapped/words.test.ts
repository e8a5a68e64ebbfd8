/** Signals and fields move runs of bits in words. These tests work the same values out one bit at a time. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Field } from '../../../src/chips/wrapped/field.js';
import { Signal } from '../../../src/chips/wrapped/signal.js';

const WORDS = 6;
const BITS = 32 * WORDS;
const anyWords = fc.int32Array({ minLength: WORDS + 1, maxLength: WORDS + 1 });
const bitOf = (words: Int32Array, at: number) => (words[at >> 5] >>> (at % 32)) & 1;
const bitsOf = (words: Int32Array) => Array.from({ length: 32 * words.length }, (_, at) => bitOf(words, at));

/** Slices of the pins, in any order and some inverted. */
const wires = fc
  .array(fc.tuple(fc.nat(BITS - 1), fc.integer({ min: 1, max: 80 }), fc.boolean()), { minLength: 1 })
  .map((slices) =>
    slices
      .flatMap(([low, length, inverted]) => Array.from({ length }, (_, i) => ({ at: low + i, inverted })))
      .filter(({ at }, i, all) => at < BITS && all.findIndex((other) => other.at === at) === i),
  );

test('a signal reads and writes its own wires and no others, wherever they lie', () => {
  fc.assert(
    fc.property(wires, anyWords, anyWords, (bits, pins, value) => {
      const signal = new Signal(bits);
      const levels = bits.map(({ at, inverted }) => bitOf(pins, 32 + at) ^ Number(inverted));
      expect(signal.read(pins, 1)).toBe(BigInt(`0b${levels.toReversed().join('')}`));

      const expected = bitsOf(pins);
      bits.forEach(({ at, inverted }, i) => (expected[32 + at] = bitOf(value, 32 + i) ^ Number(inverted)));
      signal.writeWords(pins, 1, value, 1);
      expect(bitsOf(pins).join('')).toBe(expected.join(''));
    }),
  );
});

test.each([
  [false, 1 << 31],
  [true, 0],
])('a control wire that is inverted (%s) is high at %i', (inverted, word) => {
  const [signal, pins] = [new Signal([{ at: 63, inverted }]), Int32Array.of(0, 0, ~word & (1 << 31))];
  expect(signal.isHigh(pins, 1)).toBe(false);
  signal.setHigh(pins, 1, true);
  expect([signal.isHigh(pins, 1), ...pins]).toEqual([true, 0, 0, word]);
});

test('a field that is copied word by word keeps its own bits and no others', () => {
  fc.assert(
    fc.property(fc.nat(70), fc.integer({ min: 1, max: 120 }), anyWords, (low, width, flit) => {
      const [field, copy] = [new Field(low, width), new Int32Array(WORDS + 1)];
      for (let i = 0; 32 * i < width; i++) field.add(copy, field.word(flit, 0, i), i);
      const own = bitsOf(flit).map((bit, at) => (at >= low && at < low + width ? bit : 0));
      expect(bitsOf(copy).join('')).toBe(own.join(''));
      if (width <= 53) expect(field.value(flit, 0)).toBe(parseInt(own.slice(low).reverse().join(''), 2));
    }),
  );
});
