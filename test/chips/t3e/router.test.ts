import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkBits, correct, isDamaged } from '../../../src/chips/t3e/check-bits.js';
import { Emulator } from '../../../src/core/emulator.js';
import { loadNetwork, runTraffic } from '../../../src/index.js';
import { collect, resultOf, VIRTUAL } from '../../support/runs.js';
import { DAMAGE, EIGHT, IDLE, program, ROUTINGS, saturate, t3eNetwork, t3eVector } from './support.js';

const PASSED = { status: 'passed' };

test('the code finds and mends any one flipped bit of a flit', () => {
  fc.assert(
    fc.property(fc.integer(), fc.integer(), fc.nat(63), fc.nat(69), (low, high, top, bit) => {
      const check = checkBits(low, high, top);
      const words = Int32Array.of(low, high, top);
      expect(isDamaged(low, high, top, check)).toBe(false);
      words[bit >> 5] ^= 1 << bit;
      expect(isDamaged(words[0], words[1], words[2], check)).toBe(true);
      correct(words, 0, check);
      expect([...words]).toEqual([low, high, top]);
    }),
  );
});

test('a lone packet takes 10 cycles at each end, 3 straight on and 6 on a turn', async () => {
  const hops = fc.tuple(fc.integer({ min: -2, max: 2 }), fc.integer({ min: -1, max: 1 }), fc.nat(1));
  await fc.assert(
    fc.asyncProperty(hops, fc.boolean(), async (offset, ordered) => {
      const size = [5, 3, 2];
      const to = offset.map((delta, d) => (delta + size[d]) % size[d]);
      const legs = offset.map(Math.abs).filter(Boolean);
      const latency = legs.length === 0 ? 14 : legs.reduce((sum, leg) => sum + 3 * (leg - 1) + 6, 18);
      const steps = [
        { send: { from: [0, 0, 0], to, data: [1], ordered } },
        IDLE,
        { expect: { node: to, latency } },
      ];
      expect(await resultOf(t3eVector(size, steps))).toMatchObject(PASSED);
    }),
    { numRuns: 8 },
  );
});

describe.each(ROUTINGS)('%s routing', (routing) => {
  test('drains saturating requests and responses round dead parts', async () => {
    const run = await saturate([3, 4, 3], { routing, kind: 'mixed', ...DAMAGE }, { cycles: 200 });
    expect(run.saturated).toBe(true);
    expect(run.packets.delivered).toBe(run.packets.sent);
  });

  test(routing === 'adaptive' ? 'reorders puts' : 'keeps puts in order', async () => {
    const { overtaken } = await saturate([3, 3], { routing }, { cycles: 300 });
    expect(overtaken > 0).toBe(routing === 'adaptive');
  });
});

test('a ring without datelines deadlocks, and the report names the ring', async () => {
  const network = loadNetwork('fixtures/networks/t3e-ring-no-datelines.yaml');
  const { error } = await collect(runTraffic(network, { traffic: 'tornado', load: 1, cycles: 300 }));
  expect(error.failure.kind).toBe('deadlock');
  // A packet that is entering may own a link's VC, and so be part of the cycle.
  expect(error.failure.channels.filter((name: string) => !name.includes('inject')).toSorted()).toEqual(
    Array.from({ length: 16 }, (_, y) => `0,${y},0 y+ vc 0`).toSorted(),
  );
});

test('a packet that waits for a cut link is reported, and arrives once it is mended', async () => {
  const steps = [program([0, 0], 'CUT x+'), { send: { from: [0, 0], to: [1, 0], data: [5] } }];
  const arrives = [IDLE, { expect: { node: [1, 0], received: [[5]] } }];
  const { failure } = await resultOf(t3eVector([3, 1], [...steps, ...arrives]));
  expect(failure).toMatchObject({ kind: 'blocked', details: [expect.stringContaining('dead link')] });
  const mended = [...steps, { run: 100 }, program([1, 0], 'MEND x-'), ...arrives];
  expect(await resultOf(t3eVector([3, 1], mended))).toMatchObject(PASSED);
});

test('a barrier that one host never joins is reported', async () => {
  const steps = [program([0], 'BAR 0', 'AWAIT 0'), IDLE, { expect: { node: [0], received: [] } }];
  const { failure } = await resultOf(t3eVector([2], steps));
  expect(failure?.details).toEqual([expect.stringContaining('awaits barrier unit 0')]);
});

describe('a board that drives the network', () => {
  const board = (fault: string) => ({
    boards: [{ port: 'virtual' }],
    faults: [fault],
    compare: 'flit' as const,
  });

  test('may be slower, so that adaptive packets go other ways', async () => {
    const network = t3eNetwork([3, 3], { kind: 'mixed' });
    const { error, boards } = await collect(
      runTraffic(network, { load: 0.6, cycles: 120, ...board('delay') }),
    );
    expect(error).toBeUndefined();
    expect(boards[0].flits).toBeGreaterThan(100);
  });

  test.each(['drop-flit', 'repeat-flit'])('is caught with %s', async (fault) => {
    const send = { from: [0, 0], to: [1, 1], kind: 'vector-put', data: EIGHT };
    const vector = t3eVector([3, 3], [{ send }, IDLE, { expect: { node: [1, 1], received: [EIGHT] } }]);
    expect(await resultOf(vector, { ...VIRTUAL, compare: 'flit' })).toMatchObject(PASSED);
    expect(await resultOf(vector, board(fault))).toMatchObject({ status: 'failed' });
  });
});

describe('the checks catch', () => {
  const [HEAD, TAIL, VALID] = [0x20, 0x10, 0x40];
  /** Flits whose words are 0. Bit 69 adds 70 to the check bits and bit 68 adds 69, and each inverts the parity. */
  const head = VALID | HEAD | (0xc6 << 15);
  const whole = VALID | HEAD | TAIL | (0x03 << 15);

  test.each([
    ['nothing in sound flits', [head, VALID | TAIL | (0xc5 << 15), whole], undefined],
    ['a flit without a credit', Array(13).fill(whole), 'a flit is on vc 0 without a credit'],
    ['a credit that is not owed', [1 << 13], 'a credit for vc 3 was not owed'],
    ['a VC that is not there', [whole | (7 << 7)], 'a flit is on vc 7, which this port lacks'],
    ['a missing head', [VALID], 'a packet on vc 0 starts without a head'],
    ['a second head', [head, head], 'a packet on vc 0 has a second head'],
    ['wrong check bits', [whole ^ (1 << 15)], 'the check bits do not fit a flit on vc 0'],
  ])('%s', (_, controls, summary) => {
    const network = t3eNetwork([3]);
    const emulator = new Emulator(network);
    emulator.keepAwake(0);
    while (emulator.tick < 10) emulator.step();
    // These flits are for node 0, so its neighbour would send them back.
    for (const channel of network.channels(1, 'x+')) emulator.stall(channel, 100);
    for (const control of controls) {
      emulator.force(0, new Int32Array(network.layout.outputs.words).fill(control, 2, 3));
      emulator.step();
    }
    expect(emulator.violation).toEqual(
      summary && expect.objectContaining({ summary, node: '0', port: 'x+' }),
    );
  });
});
