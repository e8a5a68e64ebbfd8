import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Emulator } from '../../../src/core/emulator.js';
import { createNetwork, replayVector } from '../../../src/index.js';
import { PacketTracker } from '../../../src/trace/packets.js';
import { collect, resultOf } from '../../support/runs.js';
import { configOf, EIGHT, IDLE, program, t3eNetwork, t3eVector } from './support.js';

const PASSED = { status: 'passed' };
const word = fc.bigInt(0n, 2n ** 64n - 1n);
const send = (extras: object) => ({ send: { from: [0], to: [1], ordered: true, ...extras } });

test('atomics act on 64-bit words, and return the old one', async () => {
  await fc.assert(
    fc.asyncProperty(word, word, word, async (start, a, b) => {
      const sum = BigInt.asUintN(64, start + a);
      const atomic = (operation: string, ...data: bigint[]) =>
        send({ kind: 'atomic', operation, data: data.map(String) });
      const steps = [
        { write: { node: [1], address: 0x100, words: [String(start)] } },
        atomic('add', a),
        atomic('compare-swap', sum ^ (1n << 40n), b),
        atomic('compare-swap', sum, b),
        atomic('swap', a),
        IDLE,
        { expect: { node: [0], received: [start, sum, sum, b].map((old) => [String(old)]) } },
        { expect: { node: [1], address: 0x100, words: [String(a)] } },
      ];
      expect(await resultOf(t3eVector([2], steps))).toMatchObject(PASSED);
    }),
    { numRuns: 6 },
  );
});

test("the account lists data alone, and a get's latency is its round trip", async () => {
  const steps = [
    send({ kind: 'message', data: EIGHT }),
    IDLE,
    send({ kind: 'vector-get', address: 0x108, data: [] }),
    IDLE,
    { expect: { node: [1], address: 0x100, words: [1, ...EIGHT] } },
    // 20 + 2 flits there, and 20 + 10 back.
    { expect: { node: [0], latency: 52 } },
  ];
  const { error, batches } = await collect(replayVector(t3eVector([2], steps)));
  expect(error).toBeUndefined();
  expect(batches.flatMap(({ deliveries }) => deliveries.map(({ node }) => node))).toEqual([1, 0]);
});

test('an acknowledgement is awaited, though it is never listed', () => {
  const network = t3eNetwork([2]);
  const emulator = new Emulator(network);
  const tracker = new PacketTracker(network);
  const runTo = (tick: number) => tracker.accept(emulator.run(() => emulator.tick === tick));
  emulator.stall(network.channels(0, 'eject', 2)[0], 100);
  emulator.queue(
    network.channels(0, 'inject')[0],
    network.design.steps.send({ from: 0, to: [1], data: [1n], extras: {} }),
  );
  expect(runTo(100)).toHaveLength(1);
  expect(tracker.lost(100)?.summary).toBe('1 packet never arrived');
  expect(runTo(200)).toEqual([]);
  expect(tracker.outstanding).toBe(false);
});

test('a flipped bit is counted on the way, and arrives mended', async () => {
  const steps = [
    program([0], 'FLIP x+ 5'),
    send({ to: [2], data: [3] }),
    IDLE,
    { expect: { node: [1], port: 'x+', flits: ['x', 0x120, 0, 'x'] } },
    program([0], 'READ DAMAGED', 'READ DAMAGED 1', 'READ DAMAGED 2'),
    IDLE,
    { expect: { node: [2], address: 0x100, words: [3] } },
    { expect: { node: [0], received: [[0], [1], [1]] } },
  ];
  expect(await resultOf(t3eVector([5], steps))).toMatchObject(PASSED);
});

test.each([
  ['JUMP 3', 'unknown instruction "JUMP"'],
  ['WRITE WHOAMI', 'expected "WRITE register value [route]"'],
  ['READ WHOAM', 'did you mean "WHOAMI"'],
  ['READ 0 8', 'delta 1 of 8 is out of range'],
  ['READ 0 -8', 'the way back'],
  ['READ 0 1;2', 'is no route'],
  ['BAR 32', 'the most is 31'],
  ['RAW 4 0', 'no vc 4'],
  ['CUT w+', 'unknown port'],
  ['KILL 9,0', 'outside'],
])('the assembler refuses %s', (line, reason) => {
  expect(() => t3eNetwork([2, 2]).design.steps.program(`// first\n${line}`)).toThrow(
    expect.objectContaining({ line: 1, reason: expect.stringContaining(reason) }),
  );
});

test.each([
  [{ data: [1, 2] }, 'a put carries 1 word'],
  [{ data: [1], kind: 'get' }, 'a get carries 0 words'],
  [{ data: [1], address: 4 }, 'multiple of 8'],
  [{ data: EIGHT, kind: 'vector-put', address: 0x7c8 }, "outside a host's memory"],
  [{ data: [1], operation: 'swap' }, 'only an atomic'],
  [{ data: [1], to: [[0], [1]] }, 'one destination'],
])('send refuses %j', (extras, reason) => {
  expect(() => t3eVector([2], [send(extras), IDLE, { expect: { node: [0], received: [] } }])).toThrow(reason);
});

test('a network must be a torus that a T3E could be', () => {
  expect(() => createNetwork({ ...configOf([2, 2]), topology: 'mesh' })).toThrow('a torus');
  expect(() => t3eNetwork([9, 2, 2])).toThrow('8×32×8');
  expect(() => t3eNetwork([2, 2], { deadNodes: [[2, 0]] })).toThrow('outside');
});
