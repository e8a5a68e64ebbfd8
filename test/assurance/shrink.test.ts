import fc from 'fast-check';
import { tap } from 'rxjs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { minimise } from '../../src/assurance/minimise.js';
import { shrinkTraffic, shrinkVector } from '../../src/assurance/shrink-sources.js';
import { flow } from '../../src/assurance/vector-text.js';
import { YamlSource } from '../../src/base/yaml/source.js';
import { modelBoard } from '../../src/board/virtual/virtual-board.js';
import { LinkError, parseVector, type RunOptions } from '../../src/index.js';
import { Bench } from '../../src/run/bench.js';
import { planTraffic } from '../../src/run/traffic-plan.js';
import { resultOf, serve, starpMesh, VIRTUAL } from '../support/runs.js';

const FAULTY = { ...VIRTUAL, faults: ['stuck-bit:pin=xm_data_in,bit=6,value=0'] };
const network = { chip: 'starp', topology: 'mesh', size: [3, 1] };
const send = (from: number, to: number, ...data: number[]) => ({
  send: { from: [from, 0], to: [to, 0], data },
});
const STEPS = [
  send(2, 0, 0x40),
  { run: 30 },
  send(0, 2, 1, 2, 0x40, 3),
  send(1, 1, 4),
  { stall: { node: [1, 0], port: 'x-', cycles: 9 } },
  { run: 'idle' },
  { expect: { node: [1, 0], received: [[4]] } },
];

function benchFor(options: RunOptions) {
  const bench = new Bench(options);
  onTestFinished(() => bench.close());
  return bench;
}

const shrink = (steps: object[], options: RunOptions) =>
  shrinkVector(
    new YamlSource(JSON.stringify({ network, 'under-test': [1, 0], steps }), 'a.yaml'),
    'b.yaml',
    benchFor(options),
  );

describe('shrink', () => {
  test('keeps the one word that has the stuck bit', async () => {
    const { text, failure } = (await shrink(STEPS, FAULTY))!;
    expect(parse(text).steps).toEqual([
      send(0, 2, 0x40),
      { run: 'idle' },
      { expect: { node: [2, 0], received: [[0x40]] } },
    ]);
    expect(failure).toMatchObject({ kind: 'mismatch', node: '1,0', port: 'x+' });
    expect((await resultOf(parseVector(text))).status).toBe('passed');
  });

  test('reads keywords in any letter case', async () => {
    const typed = JSON.stringify({ network, 'under-test': [1, 0], steps: STEPS }).toUpperCase();
    const { text } = (await shrinkVector(new YamlSource(typed, 'a.yaml'), 'b.yaml', benchFor(FAULTY)))!;
    expect(parse(text).steps.slice(0, 2)).toEqual([send(0, 2, 0x40), { run: 'idle' }]);
  });

  test('cuts traffic on a board that drives the network', async () => {
    const source = new YamlSource('{ chip: mrc, topology: mesh, size: [2, 1] }', 'net.yaml');
    const bench = benchFor({ ...VIRTUAL, faults: ['stuck-bit:port=eject,bit=3,value=1'] });
    const result = await shrinkTraffic(
      source,
      (built) => planTraffic(built, { cycles: 300 }),
      'b.yaml',
      bench,
    );
    expect(result).toMatchObject({ packets: 1, failure: { node: '0,0', port: 'eject' } });
  });

  test('has nothing to do on a sound board, and refuses a vector that is wrong', async () => {
    expect(await shrink(STEPS, VIRTUAL)).toBeUndefined();
    const wrong = [...STEPS, { expect: { node: [0, 0], received: [] } }];
    await expect(shrink(wrong, FAULTY)).rejects.toThrow(/fails on the model alone/);
  });

  test('ends with a link failure, not a result, if the board is lost on the way', async () => {
    const logic = modelBoard(starpMesh(1, 1).design.router, FAULTY);
    let replies = 0;
    const unplug = tap<Uint8Array>(() => {
      if (++replies > 20) throw new Error('unplugged');
    });
    const { path } = serve((bytes) => bytes.pipe(logic, unplug));
    await expect(shrink(STEPS, { boards: [{ port: path }] })).rejects.toBeInstanceOf(LinkError);
  });

  test('finds any needed subset', async () => {
    const all = [...Array(40).keys()];
    await fc.assert(
      fc.asyncProperty(fc.subarray(all, { maxLength: 6 }), async (needed) => {
        expect(await minimise(all, async (kept) => needed.every((item) => kept.includes(item)))).toEqual(
          needed,
        );
      }),
    );
  });

  test('writes text that reads back as text', () => {
    const texts = fc.oneof(fc.string(), fc.constantFrom('true', 'null', '0x10', '12', 'x+', 'a\nb', '1,0/x'));
    fc.assert(
      fc.property(texts, (text) => void expect(parse(flow({ text: [text] }))).toEqual({ text: [text] })),
    );
  });
});
