import fc from 'fast-check';
import protobuf from 'protobufjs';
import { expect, it } from 'vitest';
import { packAll, PackedRows } from '../../src/trace/packed-rows.js';

/** Every size of varint is as likely as the others. */
const word = fc.tuple(fc.integer(), fc.integer({ min: 0, max: 31 })).map(([value, shift]) => value >>> shift);

it("packs rows as protobufjs's own writer does, however they are batched", () => {
  const row = fc.tuple(fc.nat(200), word, word);
  fc.assert(
    fc.property(fc.array(fc.array(row)), fc.nat(), (batches, first) => {
      const [packed, writer] = [new PackedRows(3, first), protobuf.Writer.create()];
      let tick = first;
      for (const rows of batches) {
        const start = tick;
        packed.append(
          Int32Array.from(rows.flatMap(([gap, ...rest]) => [(tick += gap) - start, ...rest])),
          start,
        );
        for (const value of rows.flat()) writer.uint32(value);
      }
      expect([...packed.take(tick)]).toEqual([...writer.finish()]);
    }),
  );
});

it('packs a plain list as protobufjs does', () => {
  fc.assert(
    fc.property(fc.array(word), (values) => {
      const writer = values.reduce((each, value) => each.uint32(value), protobuf.Writer.create());
      expect([...packAll(Int32Array.from(values))]).toEqual([...writer.finish()]);
    }),
  );
});
