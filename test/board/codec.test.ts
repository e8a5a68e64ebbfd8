import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyChanges, ChangeEncoder, worstChange } from '../../src/board/protocol/changes.js';
import { Deframer, frame } from '../../src/board/protocol/framing.js';
import { encodeRequest } from '../../src/board/protocol/messages.js';

const hexOf = (bytes: Uint8Array) =>
  [...bytes].map((byte) => byte.toString(16).padStart(2, '0').toUpperCase()).join(' ');
const byte = fc.oneof(fc.constantFrom(0x7e, 0x7d, 0x5e, 0x5d), fc.nat(255));
const message = fc.array(byte, { minLength: 1, maxLength: 40 }).map((bytes) => Buffer.from(bytes));

test("the protocol page's example frames, whose CRCs are Python's, are what the host sends", () => {
  const page = readFileSync('docs/board-protocol.md', 'utf8');
  expect(page).toContain(hexOf(frame(encodeRequest({ kind: 'HELLO', nonce: 0x04030201 }))));
  expect(page).toContain(hexOf(frame(encodeRequest({ kind: 'PING', seq: 5 }))));
  expect(hexOf(frame(Buffer.from('123456789')).subarray(-5))).toBe('26 39 F4 CB 7E');
  expect(hexOf(frame(Buffer.from([0x7e, 0x7d])).subarray(0, 5))).toBe('7E 7D 5E 7D 5D');
});

test('frames come out the same however the stream is cut, and whatever noise is between them', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.array(byte), message)),
      fc.integer({ min: 1, max: 50 }),
      (parts, size) => {
        const stream = Buffer.concat(parts.flatMap(([noise, body]) => [Buffer.from(noise), frame(body)]));
        const deframer = new Deframer();
        const found = [];
        for (let at = 0; at < stream.length; at += size)
          found.push(...deframer.push(stream.subarray(at, at + size)));
        expect(found).toEqual(parts.map(([, body]) => body));
      },
    ),
  );
});

test('a frame with a changed or lost byte is dropped and counted, and the next one is not', () => {
  fc.assert(
    fc.property(message, fc.nat(), fc.nat(255), (body, position, change) => {
      const wire = [...frame(body)];
      const at = 1 + (position % (wire.length - 2));
      wire.splice(at, 1, ...(change === 0 ? [] : [wire[at] ^ change]));
      let dropped = 0;
      const found = new Deframer((bytes) => (dropped += bytes)).push(
        Buffer.concat([Buffer.from(wire), frame(Buffer.from('next'))]),
      );
      expect([found.map(String), dropped > 0]).toEqual([['next'], true]);
    }),
    { numRuns: 1000 },
  );
});

test("the page's example of changes does what the page says", () => {
  const image = new Uint8Array(3);
  const ticks: string[] = [];
  applyChanges(Buffer.from('413412A0FF82', 'hex'), image, () => ticks.push(hexOf(image)) > 0);
  expect(ticks).toEqual(Array(4).fill('FF 34 12'));
});

test('any series of images survives encoding, within the stated size', () => {
  const edits = fc.array(
    fc.tuple(fc.array(fc.tuple(fc.nat(), fc.nat(255))), fc.integer({ min: 1, max: 70 })),
    { minLength: 1 },
  );
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 200 }), edits, (size, steps) => {
      const encoder = new ChangeEncoder(size);
      const image = new Uint8Array(size);
      const expected = steps.flatMap(([writes, ticks]) => {
        for (const [at, value] of writes) image[at % size] = value;
        const before = encoder.length;
        encoder.write(image);
        encoder.tick();
        expect(encoder.length - before).toBeLessThanOrEqual(worstChange(size));
        for (let i = 1; i < ticks; i++) encoder.tick();
        return Array(ticks).fill(image.join());
      });
      const copy = new Uint8Array(size);
      const found: string[] = [];
      expect(applyChanges(encoder.take(), copy, () => found.push(copy.join()) > 0)).toBe(true);
      expect(found).toEqual(expected);
    }),
  );
});

test('an idle router costs a byte for 32 ticks', () => {
  const encoder = new ChangeEncoder(18);
  for (let i = 0; i < 320; i++) encoder.tick();
  expect(encoder.take()).toHaveLength(10);
});
