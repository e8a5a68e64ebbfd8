import { closeSync, ftruncateSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import protobuf from 'protobufjs';
import { expect, test } from 'vitest';
import { Deframer, frame } from '../src/board/protocol/framing.js';
import { wrappedChip } from '../src/chips/registry.js';
import { Emulator } from '../src/core/emulator.js';
import { PinLayout } from '../src/core/pins.js';
import { checkDependencies, createNetwork, TraceReader, type NetworkConfig } from '../src/index.js';
import { planTraffic } from '../src/run/traffic-plan.js';
import { decodeHeader, encodeChunk, encodeHeader, type HeaderRecord } from '../src/trace/format.js';
import { TraceWriter } from '../src/trace/writer.js';
import { withVcd } from '../src/waveforms/vcd-reader.js';
import { scratch } from './support/files.js';
import { starpMesh } from './support/runs.js';

const network = (chip: string, size: number[], options = {}) =>
  createNetwork({ chip, topology: ['trc', 't3e'].includes(chip) ? 'torus' : 'mesh', size, options });

const pin = (name: string, direction: string, width = 1) => ({ name, direction, width });
const design = (pins: object[], more = {}) =>
  wrappedChip({ name: 'own', top: 'own', files: ['own.v'], clock: 'clk', pins, ...more });

test.each([
  ['starp', [128, 128], {}, 16_384],
  ['trc', [256, 256, 16], {}, 2 ** 20],
  ['t3e', [8, 32, 8], {}, 2048],
  ['vc', [128, 128], { vcs: 16, buffer: 128 }, 16_384],
  ['mosaic', Array(16).fill(2), {}, 65_536],
  ['mrc', Array(16).fill(2), { stages: 16, jitter: 4 }, 65_536],
  ['mway', [256, 256], {}, 65_536],
])("%s's largest network is within the limits", (chip, size, options, hosts) => {
  expect(network(chip, size, options).topology.hosts).toBe(hosts);
});

test.each([
  // 16,384 routers of 5 ports, 16 VCs and 256 flits of 4 bytes are 1,280 MiB.
  ['vc', [128, 128], { vcs: 16, buffer: 256 }, /needs 13\d\d MiB, and the most is 1024 MiB/],
  ['vc', [64, 64], { vcs: 16, buffer: 256, queues: 'damq' }, /use fewer nodes or smaller buffers/],
  ['mway', [256, 256], { buffers: 8, depth: 16, ways: 32, processors: 2 }, /the most is 1024 MiB/],
  ...['starp', 'trc', 't3e', 'vc', 'mosaic', 'mrc', 'mway'].map((chip) => [
    chip,
    [1e9, 1e9],
    {},
    /at most|up to/,
  ]),
] as [string, number[], object, RegExp][])('%s %j %j is refused', (chip, size, options, message) => {
  expect(() => network(chip, size, options)).toThrow(message);
});

test("a user's design is held to the nodes, dimensions and pins", () => {
  const chip = design([pin('a', 'in'), pin('b', 'out')]);
  const sized = (size: number[]) => () => createNetwork({ chip: 'own', topology: 'mesh', size }, () => chip);
  expect(sized([1025, 1024])).toThrow('at most 1048576 nodes, not 1025×1024');
  expect(sized(Array(21).fill(1))).toThrow('at most 20 dimensions, not 21');
  const many = (count: number, width: number) =>
    Array.from({ length: count }, (_, i) => pin(`p${i}`, i & 1 ? 'in' : 'out', width));
  expect(design(many(8, 8192)).router({}).layout.words).toBe(2048);
  expect(() => design(many(9, 8192))).toThrow('at most 65536 bits in all, not 73728');
  expect(() => new PinLayout([many(8193, 1)], [])).toThrow('at most 8192 pins');
});

test("state that a chip's hosts add is refused before it is allocated", () => {
  const small = starpMesh(1, 1);
  const build = ({ state }) => state.float64(2 ** 40);
  Object.assign(small, { design: { ...small.design, build } });
  expect(() => new Emulator(small)).toThrow('needs more than 1024 MiB');
});

test.each(['vc', 'mrc', 'mosaic'])('a packet of %s has a limit, however its length is given', (chip) => {
  const plan = (options) => () => planTraffic(network(chip, [2, 2]), options);
  expect(plan({ length: 65_000 })().length).toBeGreaterThanOrEqual(65_000);
  for (const options of [{ length: 1e15 }, { mixed: { length: 65_537, share: 0.1 } }])
    expect(plan(options)).toThrow('at most 65536 flits');
});

test('the packets that all hosts send at once must fit', () => {
  const plan =
    (load: number, cycles = 10_000) =>
    () =>
      planTraffic(network('vc', [64, 64]), { length: 8192, load, cycles });
  expect(plan(0.5)).not.toThrow();
  expect(plan(1, 100)).not.toThrow();
  expect(plan(1)).toThrow(`${4096 * 8192} flits under way at once, and the most is 16777216`);
  const rows = Array.from({ length: 17 }, (_, x) => `0,${x} 0,0 1,1000000\n`.repeat(2));
  const packets = scratch({ list: `cycle,from,to,length\n${rows.join('')}` })('list');
  expect(() => planTraffic(network('vc', [17, 2]), { packets })).toThrow('17000000 flits under way');
});

test('the extended dependency graph is built only for so many hosts', () => {
  // Node 0 alone sends, round a ring of two adaptive channels with an escape from each.
  const hop = (channel: number) => ({ channel, state: 0, escape: channel === 2 });
  const routing = {
    first: (source: number) => (source === 0 ? [hop(0)] : []),
    next: ({ channel }) => (channel === 2 ? [] : [hop(channel ^ 1), hop(2)]),
  };
  const check = (size: number[]) => {
    const mesh = network('vc', size);
    return checkDependencies(Object.assign(mesh, { design: { ...mesh.design, routing } }));
  };
  expect(check([2, 2]).graph).toBe('extended');
  expect(() => check([41, 25])).toThrow('at most 1024 nodes, not 1025');
});

test('a board that sends megabytes without a flag loses only those', () => {
  const dropped: number[] = [];
  const deframer = new Deframer((bytes) => dropped.push(bytes));
  const [longest, tooLong, huge] = [65_532, 65_533, 1e6].map((size) => frame(Buffer.alloc(size, 1)));
  const messages = deframer.push(Buffer.concat([huge, tooLong, longest]));
  expect([messages.map(({ length }) => length), dropped.length]).toEqual([[65_532], 2]);
});

/** Reads a trace of one STARP with changes to its header, then `rest`, then zeros up to `size`. */
function readTrace(changes: Partial<HeaderRecord>, rest: Uint8Array[] = [], size?: number) {
  const file = scratch()('run.trace');
  new TraceWriter(file, starpMesh(1, 1), { title: '', boards: [] }).close();
  const header = decodeHeader(Buffer.from(protobuf.Reader.create(readFileSync(file)).bytes()));
  writeFileSync(file, Buffer.concat([encodeHeader({ ...header, ...changes }), ...rest]));
  const descriptor = openSync(file, 'r+');
  if (size) ftruncateSync(descriptor, size);
  closeSync(descriptor);
  const reader = new TraceReader(file);
  try {
    return [...reader.batches()];
  } finally {
    reader.close();
  }
}

const named = (config: Partial<NetworkConfig>) => JSON.stringify({ chip: 'vc', topology: 'mesh', ...config });
const OWN_MODEL = { chipDescription: 'null' };

test.each([
  [{ network: named({ size: [128, 128], options: { vcs: 16, buffer: 256 } }) }, 'the most is 1024 MiB'],
  [{ ...OWN_MODEL, network: named({ size: [1e6, 1e6] }) }, 'at most 1048576 nodes'],
  [
    { ...OWN_MODEL, pins: [{ name: 'a', width: 2 ** 32 - 1, output: true, word: 0, shift: 0 }] },
    'out of range',
  ],
  [{ ...OWN_MODEL, flitBits: 2 ** 31 }, 'out of range'],
  [{ ...OWN_MODEL, ticksPerCycle: 0 }, 'out of range'],
  [{ title: 'x'.repeat(3e6) }, 'longer than 2 MiB'],
])("a trace's header cannot ask for more (%#)", (changes, message) => {
  expect(() => readTrace(changes)).toThrow(message);
});

test("a chunk's length and ticks are bounded", () => {
  expect(readTrace(OWN_MODEL, encodeChunk({ start: 0, end: 1000 }))).toHaveLength(1);
  expect(() => readTrace({}, encodeChunk({ start: 0, end: 2 ** 40 }))).toThrow('too many ticks');
  const length = protobuf.Writer.create().uint32(2e7).finish();
  expect(() => readTrace({}, [length], 3e7)).toThrow("longer than this network's can be");
});

test('no trace is written whose header could not be read', () => {
  const file = scratch({ old: 'earlier' })('old');
  expect(() => new TraceWriter(file, starpMesh(1, 1), { title: 'x'.repeat(3e6), boards: [] })).toThrow(
    '2 MiB',
  );
  expect(readFileSync(file, 'utf8')).toBe('earlier');
});

test.each([
  ['a wide variable', '$var wire 1048577 ! a $end', 'at most 1048576 bits'],
  ['aliases of a wide one', '$var wire 1048576 ! a $end\n'.repeat(129), 'at most 134217728 bits'],
  ['deep scopes', '$scope module a $end\n'.repeat(257), 'over 256 deep'],
  ['an endless word', 'x'.repeat(9e6), 'a word is too long'],
])('a VCD with %s is refused', (_, text, message) => {
  const file = scratch({ 'a.vcd': `${text}\n$enddefinitions $end\n` })('a.vcd');
  expect(() => withVcd(file, () => undefined)).toThrow(message);
});
