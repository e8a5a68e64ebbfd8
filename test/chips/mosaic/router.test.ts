import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createNetwork, runTraffic, type NetworkConfig } from '../../../src/index.js';
import { fitLatency } from '../../papers/latency-fit.js';
import { headerTable } from '../../papers/mosaic.js';
import { blindVector, encode, failureOf, IDLE, mesh, spell, watch } from '../../support/automata.js';
import { collect } from '../../support/runs.js';

test('the table of section 1.2 holds line for line', async () => {
  const lines = await headerTable();
  expect(lines).toHaveLength(11);
  expect(lines.map(({ ours }) => ours)).toEqual(lines.map(({ paper }) => paper));
});

describe.each([3, 5])('with %i-bit flits', (flitBits) => {
  const radix = 2 ** (flitBits - 1);
  const digits = (value: number, width = 0) =>
    [...(value === 0 ? '' : value.toString(radix).toUpperCase()).padStart(width, '0')].reverse().join('');
  const word = (value: number) => digits(value, 16 / (flitBits - 1));
  /** The offset that is left, in as many places as it first had. */
  const field = (left: number, first: number) => digits(left).padEnd(digits(first).length, '.');
  const borrowing = [1, 2].flatMap((power) => [-1, 0, 1].map((near) => radix ** power + near));
  const magnitudes = fc.oneof(fc.constantFrom(0, ...borrowing.filter((value) => value < 20)), fc.nat(6));

  test('every channel carries the offset that is left', async () => {
    const offset = fc.tuple(magnitudes, fc.boolean());
    const property = fc.asyncProperty(offset, offset, fc.nat(0xffff), async (x, y, data) => {
      const [dx, dy] = [x[0], y[0]];
      const [sx, sy] = [x, y].map(([hops, minus]) => (minus && hops > 0 ? '-' : '+'));
      const at = (i: number, j: number) => `${sx === '+' ? i : dx - i},${sy === '+' ? j : dy - j}`;
      const send = { from: at(0, 0), to: at(dx, dy), data: [data] };
      const { on } = await watch(mesh('mosaic', [dx + 1, dy + 1], { flitBits }), [{ send }, IDLE]);
      const flits = (channel: string) => spell(on(channel), flitBits);
      const body = `${word(data)}T`;
      expect(flits(`${at(0, 0)} inject`)).toBe(`${sx}${digits(dx) || '.'}${sy}${digits(dy)}.${body}`);
      for (let i = 0; i < dx; i++)
        expect(flits(`${at(i, 0)} x${sx}`)).toBe(`${field(dx - i - 1, dx)}${sy}${digits(dy)}.${body}`);
      for (let j = 0; j < dy; j++)
        expect(flits(`${at(dx, j)} y${sy}`)).toBe(`${field(dy - j - 1, dy)}.${body}`);
      expect(flits(`${at(dx, dy)} eject`)).toBe(body);
    });
    await fc.assert(property, { numRuns: 15 });
  });

  test('a borrow crosses any number of digits', async () => {
    const round = fc.tuple(fc.integer({ min: 1, max: 7 }), fc.nat(12)).map(([top, zeros]) => top << zeros);
    const offsets = fc.array(fc.oneof(round, fc.integer({ min: 1, max: 0x7fff })), {
      minLength: 20,
      maxLength: 20,
    });
    const property = fc.asyncProperty(offsets, fc.constantFrom('+', '-'), async (values, sign) => {
      const flits = encode(values.map((value) => `${sign}${digits(value)}.1T`).join(''), flitBits);
      const { on } = await watch(mesh('mosaic', [1], { flitBits }), [{ inject: { node: [0], flits } }, IDLE]);
      expect(spell(on(`0 x${sign}`), flitBits)).toBe(
        values.map((value) => `${field(value - 1, value)}.1T`).join(''),
      );
    });
    await fc.assert(property, { numRuns: 6 });
  });

  test('traffic has the length that is reported, whatever its offsets', async () => {
    const network = createNetwork(mesh('mosaic', [6, 2], { flitBits }) as NetworkConfig);
    const { batches, error } = await collect(runTraffic(network, { length: 12, load: 0.3, cycles: 200 }));
    const lengths = batches.flatMap(({ deliveries }) => deliveries.map(({ sent }) => sent!.length));
    // `+dd +d.`, one word and T; or `+d +d.`, two words and T.
    expect([error, ...new Set(lengths)]).toEqual([undefined, flitBits === 3 ? 15 : 14]);
  });
});

test('latency is 2D + L + 2n − 1', async () => {
  const routes = ['000', '500', '011', '511'].map((place) => [...place].map(Number));
  expect(await fitLatency(mesh('mosaic', [6, 2, 2]), routes, [1, 3])).toEqual({
    perHop: 2,
    perFlit: 1,
    constant: 5,
    error: 0,
  });
});

test('raw packets may have any number of digits, fillers or no body', async () => {
  const flits = encode('+1+. 3T  TT  +1+.T  +1..+.. 1.2..3T  +1+. 000000012T');
  const { on, deliveries } = await watch(mesh('mosaic', [2, 1]), [{ inject: { node: [0, 0], flits } }, IDLE]);
  expect(spell(on('1,0 eject'))).toBe('3T123T000000012T');
  expect(deliveries.map(({ payload, stray }) => [stray, ...payload])).toEqual([
    [false, 3],
    [false, 0b11_10_01],
    [false, 0x4000, 2],
  ]);
});

test('raw flits must be symbols, and end in a tail', () => {
  const raw = (flits: number[]) => () =>
    blindVector(mesh('mosaic', [1], { flitBits: 5 }), [{ inject: { node: [0], flits } }]);
  expect(raw([17, 16, 1])).toThrow('must end in T');
  expect(raw([17, 20, 19])).toThrow('20 is no symbol');
});

describe('a faulty board', () => {
  const line = mesh('mosaic', [3, 1]);
  const send = { send: { from: [0, 0], to: [2, 0], data: [0x1b1b] } };
  const stall = { stall: { node: [1, 0], port: 'x+', cycles: 20 } };

  test.each(['cycle', 'flit'] as const)(
    'ack-switch shows only if a channel blocks, by %s',
    async (compare) => {
      const options = { compare, faults: ['ack-switch'] };
      expect(await failureOf(line, [send, send, IDLE], [1, 0], options)).toBeUndefined();
      expect(await failureOf(line, [stall, send, IDLE], [1, 0], options)).toMatchObject({
        node: '1,0',
        port: 'x+',
      });
      expect(await failureOf(line, [stall, send, IDLE], [1, 0], { compare })).toBeUndefined();
    },
  );

  test.each(['drop-flit', 'drop-flit:nth=1', 'drop-flit:nth=9', 'repeat-flit', 'stuck-bit'])(
    '%s fails',
    async (fault) => {
      const options = { compare: 'flit', faults: [fault] } as const;
      expect(await failureOf(line, [send, IDLE], [1, 0], options)).toMatchObject({ node: '1,0' });
    },
  );

  test('delay fails by cycle and passes by flit', async () => {
    const steps = [send, send, { run: 9 }, stall, IDLE];
    expect((await failureOf(line, steps, [1, 0], { faults: ['delay'] })).kind).toBe('mismatch');
    expect(await failureOf(line, steps, [1, 0], { faults: ['delay'], compare: 'flit' })).toBeUndefined();
  });

  test.each([
    ['Hold', 3, [stall, send], 'flip-bit:port=x+,bit=0,tick=10', 'a refused flit changed from . to +'],
    ['Alphabet', 5, [], 'stuck-bit:port=x+,bit=2,value=1', '0x17 is no symbol'],
    ['Framing', 3, [], 'stuck-bit:port=eject,bit=1', "a packet's body holds the sign +"],
  ])('the %s check fails', async (_, flitBits, steps, fault, summary) => {
    const network = mesh('mosaic', [3, 1], { flitBits });
    const failure = await failureOf(network, [...steps, IDLE], [1, 0], {
      compare: 'packet',
      faults: [fault],
    });
    expect([failure.summary, ...failure.details].join()).toContain(summary);
  });

  test("a sign that a vector put in a body is not the router's fault", async () => {
    const inject = { node: [0, 0], flits: encode('+2+. 1+1T') };
    expect(await failureOf(line, [{ inject }, IDLE])).toBeUndefined();
  });
});
