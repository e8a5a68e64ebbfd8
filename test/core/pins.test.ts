import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LAYOUT } from '../../src/chips/starp/pins.js';
import { PinLayout, readPin, writePin } from '../../src/core/pins.js';

test('pins of any width keep their values, in words and at their stated bits on the wire', () => {
  const groups = fc.array(
    fc.array(fc.tuple(fc.integer({ min: 1, max: 80 }), fc.bigInt(0n, 2n ** 80n)), {
      minLength: 1,
      maxLength: 4,
    }),
    { minLength: 1, maxLength: 4 },
  );
  fc.assert(
    fc.property(groups, (specs) => {
      const layout = new PinLayout(
        specs.map((group, g) => group.map(([width], i) => ({ name: `p${g}_${i}`, width }))),
        [],
      );
      const values = specs.flat().map(([width, value]) => BigInt.asUintN(width, value));
      const words = new Int32Array(layout.words);
      layout.pins.forEach((pin, i) => writePin(pin, values[i], words));

      // The rule of docs/board-protocol.md, worked on one big number.
      let [expected, bit, index] = [0n, 0, 0];
      for (const group of specs) {
        for (const [width] of group)
          [expected, bit] = [expected | (values[index++] << BigInt(bit)), bit + width];
        bit = Math.ceil(bit / 8) * 8;
      }
      const image = new Uint8Array(layout.inputs.bytes);
      layout.inputs.pack(words, image);
      expect(image.length).toBe(bit / 8);
      expect(image.reduceRight((all, byte) => (all << 8n) | BigInt(byte), 0n)).toBe(expected);

      const back = new Int32Array(layout.words);
      layout.inputs.unpack(image, back);
      expect(layout.pins.map((pin) => readPin(pin, back))).toEqual(values);
    }),
  );
});

test("STARP's layout has the hash that Python's zlib gives for the table in its page", () => {
  expect([LAYOUT.inputs.bytes, LAYOUT.outputs.bytes, LAYOUT.hash]).toEqual([18, 19, 0x33b0aafc]);
});
