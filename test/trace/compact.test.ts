import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import protobuf from 'protobufjs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { T3eMachine } from '../../src/chips/t3e/machine.js';
import { truncate } from '../../src/core/batch.js';
import { PinJournal, readJournal } from '../../src/core/pin-journal.js';
import {
  createNetwork,
  loadNetwork,
  record,
  runTraffic,
  TraceReader,
  type Network,
} from '../../src/index.js';
import { encodeChunk, LAST_CHUNK } from '../../src/trace/format.js';
import { PinCursor } from '../../src/trace/pin-cursor.js';
import { scratch } from '../support/files.js';
import { collect, contentOf } from '../support/runs.js';

const t3e = createNetwork({ chip: 't3e', topology: 'torus', size: [3, 3] });

/** A compact recording, and the same run with every pin observed. */
async function bothWays(network: Network, traffic: object) {
  const file = scratch()('run.trace');
  const info = { title: 'a run', boards: [] };
  await collect(runTraffic(network, { ...traffic, tracesPins: 'compact' }).pipe(record(file, network, info)));
  const reader = new TraceReader(file);
  onTestFinished(() => reader.close());
  return {
    file,
    reader,
    whole: (await collect(runTraffic(network, traffic))).batches,
  };
}

/** Within a tick, the order of the changes means nothing. */
function sorted(network: Network, batches) {
  const { pins, ...rest } = contentOf(network, batches);
  return JSON.stringify({ ...rest, pins: pins.sort() });
}

describe('a compact recording reads back as every pin of the run', () => {
  const examples = readdirSync('fixtures/networks')
    .filter((name) => !/256|32x|x32|16x16|8x8|hypercube-9/.test(name))
    .map((name) => [name, () => loadNetwork(`fixtures/networks/${name}`)] as const);
  const variants = [
    { chip: 'mosaic', size: [3, 3] },
    { chip: 'vc', size: [3, 3], options: { channels: 'token-exchange' } },
    { chip: 'vc', size: [3, 3], options: { switching: 'circuit' } },
    { chip: 'vc', size: [3, 3], options: { delay: 3 } },
    { chip: 'mway', size: [3, 2], options: { processors: 3, ways: 20 } },
  ].map((config) => [JSON.stringify(config), () => createNetwork({ topology: 'mesh', ...config })] as const);

  test.each([...examples, ...variants])('%s', async (_, create) => {
    const network = create();
    const { reader, whole } = await bothWays(network, { load: 0.2, cycles: 40 });
    expect(contentOf(network, whole).flits.length).toBeGreaterThan(0);
    expect(sorted(network, reader.batches()) === sorted(network, whole)).toBe(true);
  });

  test('but not if a chip names the wrong source', async () => {
    const planted = vi
      .spyOn(T3eMachine.prototype, 'copyOf')
      .mockImplementation((_, word) => (word === 2 ? 23 : -1));
    onTestFinished(() => planted.mockRestore());
    const { reader, whole } = await bothWays(t3e, { load: 0.2, cycles: 40 });
    expect(sorted(t3e, reader.batches()) === sorted(t3e, whole)).toBe(false);
  });
});

test('a seek in a busy network starts near the cycle, with the copies filled in', async () => {
  const network = createNetwork({ chip: 't3e', topology: 'torus', size: [6, 6] });
  const { reader, whole } = await bothWays(network, { load: 0.3, cycles: 3000 });
  for (const tick of [2999, 2000]) {
    const [played, sought] = [whole, reader.batches(tick)].map((source) => new PinCursor(network, source));
    expect(tick - sought.next).toBeLessThan(1500);
    for (const cursor of [played, sought]) cursor.play(tick);
    expect(sought.slots).toEqual(played.slots);
  }
});

test('a stranger can read the journal and the copies by what trace.proto says', async () => {
  const { file, whole } = await bothWays(t3e, { load: 0.2, cycles: 40 });
  const Chunk = protobuf.loadSync('protocols/trace.proto').lookupType('Chunk');
  const records = protobuf.Reader.create(readFileSync(file));
  records.bytes();
  const chunks = [];
  while (records.pos < records.len) chunks.push(Chunk.decode(records.bytes()));
  const { copies } = chunks[0];
  const words = chunks.flatMap((chunk) => chunk.journal);
  const changes = [];
  for (let tick, slot; words.length > 0;) {
    const word = words.shift();
    if (word === 0) [tick, slot] = words.splice(0, 2);
    slot += Math.floor(word / 65536);
    for (let b = 0; b < 16; b++) {
      if (!(word & (2 ** b))) continue;
      const value = words.shift() | 0;
      const equal = copies.filter((_, i) => i % 2 === 0 && copies[i + 1] === slot + b);
      for (const each of [slot + b, ...equal]) changes.push(`${tick} ${each} ${value}`);
    }
  }
  expect(changes.sort()).toEqual(contentOf(t3e, whole).pins.sort());
});

test('a journal gives back any changes, however far apart, and ends before any tick', () => {
  const [nodes, words] = [3000, 37];
  const pins = new Int32Array(nodes * words);
  const change = fc.tuple(fc.oneof(fc.nat(2), fc.nat(nodes - 1)), fc.nat(words - 1), fc.integer({ min: 1 }));
  const ticks = fc.array(fc.array(change), { minLength: 6, maxLength: 6 });
  fc.assert(
    fc.property(
      fc.constantFrom(0, 2 ** 32 - 3),
      ticks,
      fc.integer({ min: 1, max: 6 }),
      (start, ticks, kept) => {
        const fabric = { pins: pins.fill(0), tick: start };
        const journal = new PinJournal(fabric, pins.slice(), { words }, {});
        const expected = ticks.flatMap((changes, tick) => {
          fabric.tick = start + tick;
          return changes.map(([node, word, flipped]) => {
            const value = (pins[node * words + word] ^= flipped);
            journal.record(node);
            return [tick, node * words + word, value];
          });
        });
        const none = new Int32Array(0);
        const batch = {
          start,
          end: start + 6,
          pins: none,
          flits: none,
          births: none,
          compact: journal.take(),
        };
        const found = [];
        readJournal(truncate(batch, start + kept, 8).compact.journal, start, batch.end, (...row) =>
          found.push(row),
        );
        expect(found).toEqual(expected.filter(([tick]) => tick < kept));
      },
    ),
    { numRuns: 50 },
  );
});

test.each([
  ['does not start with a tick', { journal: [1, 5] }],
  ['is cut off', { journal: [0, 0, 0, 3, 5] }],
  ['is cut off', { journal: [0] }],
  ['goes back in time', { journal: [0, 2, 0, 0, 1, 0] }],
  ['out of range', { journal: [0, 9, 0, 1, 5] }],
  ['out of range', { journal: [0, 0, 9 * 42, 1, 5] }],
  ['both rows of pins and a journal', { journal: [0, 0, 0, 1, 5], pins: [0, 0, 1] }],
  ['a copy has no source', { copies: [1] }],
  ['a copy is out of range', { copies: [1, 9 * 42] }],
  ['two sources', { copies: [1, 30, 1, 31] }],
  ['the source of a copy is a copy', { copies: [1, 2, 2, 30] }],
  [
    'too many copies',
    { copies: Array.from({ length: 300 }, (_, i) => [i + 1, 0]).flat(), pins: Array(300_000).fill(0) },
  ],
])('a chunk that no run could write is refused: %s', async (reason, fields) => {
  const { file } = await bothWays(t3e, { cycles: 1 });
  const header = protobuf.Writer.create()
    .bytes(protobuf.Reader.create(readFileSync(file)).bytes())
    .finish();
  writeFileSync(file, Buffer.concat([header, ...encodeChunk({ start: 0, end: 9, ...fields }), LAST_CHUNK]));
  const reader = new TraceReader(file);
  onTestFinished(() => reader.close());
  expect(() => [...reader.batches()]).toThrow(
    new RegExp(`run.trace: the chunk at byte \\d+ cannot be read: .*${reason}`),
  );
});
