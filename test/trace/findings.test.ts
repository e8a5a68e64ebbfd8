import fc from 'fast-check';
import { map } from 'rxjs';
import { expect, test } from 'vitest';
import { replayVector, runTraffic } from '../../src/index.js';
import { align } from '../../src/trace/alignment.js';
import { analyse, describeFinding } from '../../src/trace/findings.js';
import { starpMesh, starpVector, VIRTUAL, withoutPorts } from '../support/runs.js';
import { traceOf } from '../support/traces.js';

const flitsOf = (values: number[]) =>
  values.map((value, tick) => ({ tick, channel: 0, value: BigInt(value) }));

test('alignment keeps every flit in order, and a lost run of flits is all that is unpaired', () => {
  const values = fc
    .uniqueArray(fc.nat(2 ** 18), { minLength: 30, maxLength: 80 })
    .map((list) => list.map((value) => Math.imul(value, 0x9e3779b1) >>> 8));
  fc.assert(
    fc.property(values, fc.nat(10), fc.integer({ min: 1, max: 10 }), (list, at, count) => {
      const [whole, cut] = [flitsOf(list), flitsOf(list.toSpliced(at, count))];
      const pairs = align(whole, cut);
      expect([
        pairs.flatMap(({ first }) => first ?? []),
        pairs.flatMap(({ second }) => second ?? []),
      ]).toEqual([whole, cut]);
      expect(
        pairs.flatMap(({ first, second }) => (first?.value === second?.value ? [] : [first?.tick])),
      ).toEqual(whole.slice(at, at + count).map(({ tick }) => tick));
    }),
  );
});

const words = Array.from({ length: 60 }, (_, i) => Math.imul(i + 1, 0x9e3779b1) >>> 0);
const stream = (before: object[] = [], data = words) =>
  starpVector(
    [4, 1],
    [
      ...before,
      ...Array(3).fill({ send: { from: [0, 0], to: [3, 0], data } }),
      { run: 'idle' },
      { inject: { node: [0, 0], flits: [0x20000, 0, 0x10000] } },
      { expect: { node: [1, 0], received: [] } },
    ],
    [1, 0],
  );

async function findings(second = stream(), options = {}) {
  const { network } = second;
  const traces = [
    await traceOf(network, replayVector(stream())),
    await traceOf(network, replayVector(second, options)),
  ];
  return analyse(traces[0], traces[1], 0, 'cycle').findings.map((finding) =>
    describeFinding(network, finding),
  );
}

const faulty = (fault: string) =>
  findings(withoutPorts(stream()), { ...VIRTUAL, compare: 'flit', faults: [fault] });

test('a stuck bit is one finding, on the link where it starts', async () => {
  expect(await faulty('stuck-bit:bit=13')).toEqual([
    expect.stringMatching(
      /1,0 x\+: bit 13 looks stuck at 0 in the second: \d{3} of 366 flits differ; also on 2 later channels/,
    ),
  ]);
});

test('a dropped flit is one finding', async () => {
  expect(await faulty('drop-flit:nth=5')).toEqual([
    'cycle 13, 1,0 x+: the second lacks flit 0x0f362; also on 2 later channels',
  ]);
});

test('a constant delay is one finding', async () => {
  expect(await findings(stream([{ run: 7 }]))).toEqual([
    expect.stringMatching(/^cycle 3, 0,0 inject: a fixed delay: the second is 7 cycles later/),
  ]);
});

test('a single flipped bit is not called stuck', async () => {
  expect(await faulty('flip-bit:bit=3,tick=40')).toEqual([
    'cycle 40, 1,0 x+: bit 3 differs in 1 flit; also on 2 later channels',
  ]);
});

test('two swapped wires are named', async () => {
  const network = starpMesh(3, 3);
  const [channel] = network.channels(4, 'y+');
  const swap = (value: number) => (((value >> 2) ^ (value >> 9)) & 1 ? value ^ 0x204 : value);
  const crossed = map((batch) => ({
    ...batch,
    flits: batch.flits.map((value, i, rows) =>
      i % 3 === 2 && rows[i - 1] === channel ? swap(value) : value,
    ),
  }));
  const run = runTraffic(network, { cycles: 1000 });
  const { findings } = analyse(
    await traceOf(network, run),
    await traceOf(network, run.pipe(crossed)),
    0,
    'flit',
  );
  expect(findings).toMatchObject([
    { kind: 'swapped-wires', channel, summary: expect.stringContaining('bits 2 and 9 look swapped') },
  ]);
});

test('a trace that ends at a mismatch is not said to lack the rest', async () => {
  expect(await findings(stream(), { ...VIRTUAL, faults: ['flip-bit:bit=3,tick=40'] })).toEqual([
    'cycle 40, 1,0 x+: bit 3 differs in 1 flit',
  ]);
});
