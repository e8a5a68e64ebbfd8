import { readFileSync, writeFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import protobuf from 'protobufjs';
import { lastValueFrom, take, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { InputError, playback, record, runTraffic, TraceReader } from '../../src/index.js';
import { PinCursor } from '../../src/trace/pin-cursor.js';
import { scratch } from '../support/files.js';
import { collect, contentOf, starpMesh } from '../support/runs.js';

const network = starpMesh(3, 3);
const info = { title: 'a run', seed: 7, boards: [{ node: '1,1', port: '/dev/ttyUSB0' }] };

async function recorded(cycles: number) {
  const file = scratch()('run.trace');
  const { batches } = await collect(
    runTraffic(network, { cycles, load: 0.3 }).pipe(record(file, network, info)),
  );
  return { file, batches, bytes: readFileSync(file) };
}

function read(file: string) {
  const reader = new TraceReader(file);
  try {
    return { warning: reader.warning, batches: [...reader.batches()] };
  } finally {
    reader.close();
  }
}

test('a trace gives back its run and what it said about it', async () => {
  const { file, batches } = await recorded(3000);
  const reader = new TraceReader(file);
  expect([reader.info, reader.network.config, reader.complete]).toEqual([info, network.config, true]);
  reader.close();
  expect(contentOf(network, await lastValueFrom(playback(file).pipe(toArray())))).toEqual(
    contentOf(network, batches),
  );
});

test('the file is what trace.proto says: a stranger can read it and check its sums', async () => {
  const { bytes, batches } = await recorded(50);
  const root = protobuf.loadSync('protocols/trace.proto');
  const reader = protobuf.Reader.create(bytes);
  const records = [];
  while (reader.pos < reader.len) records.push(reader.bytes());
  const [header, ...chunks] = records.map((bytes, i) =>
    root.lookupType(i === 0 ? 'Header' : 'Chunk').decode(bytes),
  );
  expect(header).toMatchObject({
    magic: 'flitrig trace',
    version: 1,
    seed: 7,
    wordsPerNode: 13,
    flitBits: 18,
  });
  expect(chunks.at(-1).last).toBe(true);
  expect(chunks.flatMap((chunk) => chunk.flits).length).toBe(
    batches.reduce((sum, batch) => sum + batch.flits.length, 0),
  );
  expect([header, ...chunks].map((message) => message.crc)).toEqual(
    records.map((bytes) => crc32(bytes.subarray(0, -5))),
  );
});

test('a seek starts near the cycle, with the pins that playing from the start gives', async () => {
  const { file, batches } = await recorded(12_000);
  const reader = new TraceReader(file);
  for (const tick of [1, 5000, 11_999]) {
    const [whole, sought] = [batches, reader.batches(tick)].map((source) => new PinCursor(network, source));
    expect(tick - sought.next).toBeLessThan(4000);
    for (const cursor of [whole, sought]) cursor.play(tick);
    expect(sought.slots).toEqual(whole.slots);
  }
  reader.close();
});

test('a file cut anywhere opens up to its last whole chunk, with a warning', async () => {
  const { file, bytes } = await recorded(3000);
  const whole = read(file).batches;
  expect(whole.length).toBeGreaterThan(1);
  fc.assert(
    fc.property(fc.integer({ min: 2000, max: bytes.length - 1 }), (length) => {
      writeFileSync(file, bytes.subarray(0, length));
      const { warning, batches } = read(file);
      expect(warning).toContain('cut short');
      expect(batches.map(({ end }) => end)).toEqual(whole.slice(0, batches.length).map(({ end }) => end));
    }),
    { numRuns: 15, examples: [[bytes.length - 1]] },
  );
  writeFileSync(file, bytes.subarray(0, -1));
  expect(read(file).batches).toHaveLength(whole.length);
});

test('a flipped bit anywhere before the closing chunk is an error, never other data', async () => {
  const { file, bytes } = await recorded(30);
  fc.assert(
    fc.property(fc.nat(bytes.length - 9), fc.nat(7), (at, bit) => {
      writeFileSync(file, bytes.with(at, bytes[at] ^ (1 << bit)));
      expect(() => read(file)).toThrow(InputError);
    }),
    { numRuns: 200 },
  );
});

test('a newer format, and a file that is no trace, each get their own message', async () => {
  const { file, bytes } = await recorded(10);
  const header = Buffer.from(protobuf.Reader.create(bytes).bytes());
  header[header.indexOf('flitrig trace') + 14] = 2;
  header.writeUInt32LE(crc32(header.subarray(0, -5)), header.length - 4);
  writeFileSync(file, protobuf.Writer.create().bytes(header).finish());
  expect(() => read(file)).toThrow(/version 2.*upgrade flitrig/);
  expect(() => read('package.json')).toThrow('package.json: this is not a flitrig trace');
});

test('an earlier trace stays until the new one is whole, which unsubscribing makes it', async () => {
  const file = scratch({ 'run.trace': 'earlier' })('run.trace');
  const seen: string[] = [];
  const run = runTraffic(network, { cycles: 1e9 }).pipe(record(file, network, info), take(2));
  await run.forEach(() => seen.push(readFileSync(file, 'utf8')));
  expect(seen).toEqual(['earlier', 'earlier']);
  expect(read(file).warning).toBeUndefined();
});

test('a full disk ends the run with a message', async () => {
  const { error } = await collect(runTraffic(network, {}).pipe(record('/dev/full', network, info)));
  expect(error.message).toBe('/dev/full: the disk is full');
});
