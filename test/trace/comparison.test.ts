import { describe, expect, test } from 'vitest';
import { diffTraces, record, replayVector, TraceReader, type CompareLevel } from '../../src/index.js';
import { scratch } from '../support/files.js';
import { collect, starpVector } from '../support/runs.js';

const send = (from: number[], ...data: number[]) => ({ send: { from, to: [2, 0], data } });
const [a1, a2, b1] = [send([0, 0], 0xa1), send([0, 0], 0xa2), send([1, 0], 0xb1)];

async function diff(first: object[], second: object[], level: CompareLevel, size = [3, 1]) {
  const path = scratch();
  const traces = [];
  for (const [i, steps] of [first, second].entries()) {
    const vector = starpVector(i === 0 ? [3, 1] : size, [
      ...steps,
      { run: 'idle' },
      { expect: { node: [0, 0], received: [] } },
    ]);
    await collect(replayVector(vector).pipe(record(path(`${i}`), vector.network, { title: '', boards: [] })));
    traces.push(new TraceReader(path(`${i}`)));
  }
  try {
    return diffTraces(traces[0], traces[1], level);
  } finally {
    traces.forEach((trace) => trace.close());
  }
}

describe.each([
  ['the same run', [a1, a2, b1], [a1, a2, b1], []],
  ['the same flits later', [a1], [{ run: 1 }, a1], ['cycle']],
  ['a run that goes on longer', [a1], [a1, { run: 'idle' }], ['cycle']],
  ['flows that interleave differently', [a1, a2, b1], [a1, a2, { run: 40 }, b1], ['cycle']],
  ['a flow out of order', [a1, a2], [a2, a1], ['cycle', 'flit']],
  ['a packet that took another way', [b1], [send([0, 0], 0xb1)], ['cycle', 'flit']],
  ['a missing packet', [a1, a2], [a1], ['cycle', 'flit', 'packet']],
  ['a repeated packet', [a1], [a1, a1], ['cycle', 'flit', 'packet']],
  ['a changed bit', [a1], [send([0, 0], 0xa5)], ['cycle', 'flit', 'packet']],
])('%s', (_, first, second, failing) => {
  test.each(['cycle', 'flit', 'packet'] as const)('at the %s level', async (level) => {
    expect((await diff(first, second, level)) !== undefined).toBe(failing.includes(level));
  });
});

test('equal packets of two flows are not mistaken for a reordering', async () => {
  const twin = send([1, 0], 0xa2);
  expect(await diff([twin, a1, a2], [a1, a2, { run: 12 }, twin], 'flit')).toBeUndefined();
});

test.each([
  ['cycle', { cycle: 5, node: '0,0', port: 'inject', pin: 'inject_data', bits: [2] }],
  ['flit', { cycle: 5, node: '0,0', port: 'inject', bits: [2] }],
  ['packet', { cycle: 14, node: '2,0', port: 'eject', bits: [2] }],
] as const)('a changed bit is located at the %s level', async (level, place) => {
  expect(await diff([a1], [send([0, 0], 0xa5)], level)).toMatchObject(place);
});

test('traces of different networks are not compared', async () => {
  await expect(diff([a1], [a1], 'cycle', [3, 2])).rejects.toThrow('different networks');
});
