import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blindVector, failureOf, IDLE, mesh, spell, watch } from '../../support/automata.js';

const [IN_POINTER, STATUS, TAKEN] = [0xff02, 0xff05, 0xff06];
const pair = mesh('mosaic', [2, 1]);
const program = (x: number, ...lines: string[]) => ({ program: { node: [x, 0], text: lines.join('\n') } });
const holds = (x: number, address: number, words: number[]) => ({ expect: { node: [x, 0], address, words } });
const write = (x: number, words: number[]) => ({ write: { node: [x, 0], address: 0, words } });
const send = (data: number[]) => ({ send: { from: [0, 0], to: [1, 0], data } });

test('the last offset sends the output queue, two cycles later', async () => {
  const { on } = await watch(pair, [
    write(1, [0x1b, 0xffff]),
    program(1, 'OUT_LIMIT 2', 'dx -1 // sign and magnitude', '', 'DY 0'),
    IDLE,
    holds(1, 0xff00, [2, 2, 0x400, 0x800, 0, 1, 0, 0, 0, 1, 1, 0x8001, 0]),
    holds(0, 0x400, [0x1b, 0xffff, 0]),
    holds(0, IN_POINTER, [0x402, 0x800, 0, 2]),
  ]);
  expect(spell(on('1,0 inject'))).toBe('-1+.3210000033333333T');
  expect(on('1,0 inject').map(({ tick }) => tick)).toEqual(Array.from({ length: 21 }, (_, i) => 4 + i));
});

test('DMA copies any queue at any bus rate, while both hosts send', async () => {
  const words = fc.array(fc.nat(0xffff), { minLength: 1, maxLength: 8 });
  const bus = fc.integer({ min: 1, max: 16 });
  const hosts = fc.tuple(fc.tuple(words, bus), fc.tuple(words, bus));
  const property = fc.asyncProperty(fc.constantFrom(3, 5), hosts, async (flitBits, hosts) => {
    const steps = hosts.flatMap(([data, rate], x) => [
      write(x, data),
      program(x, `BUS ${rate}`, `OUT_LIMIT ${data.length}`, `DX ${1 - 2 * x}`, 'DY 0'),
    ]);
    const copies = hosts.map(([data], x) => holds(1 - x, 0x400, [...data, 0]));
    expect(
      await failureOf(mesh('mosaic', [2, 1], { flitBits }), [...steps, IDLE, ...copies]),
    ).toBeUndefined();
  });
  await fc.assert(property, { numRuns: 20 });
});

test('a busy processor leaves one word a free cycle, with fillers between', async () => {
  const steps = [write(0, [1, 2, 3, 4]), program(0, 'BUS 10', 'OUT_LIMIT 4', 'DX 1', 'DY 0'), IDLE];
  const { on } = await watch(mesh('mosaic', [2, 1], { flitBits: 5 }), steps);
  const firstDigits = on('0,0 inject')
    .slice(4)
    .filter(({ value }) => value > 0n && value < 16n);
  // Fetches are in cycles 10, 20, 30 and 40; the header takes 11 to 14.
  expect(firstDigits.map(({ tick }) => tick)).toEqual([15, 21, 31, 41]);
});

test('a full input queue interrupts, and holds the packet up until it is reopened', async () => {
  const fill = [program(1, 'ENABLE 6', 'IN_POINTER 0x10', 'IN_LIMIT 0x12'), send([1, 2, 3, 4, 5])];
  expect(await failureOf(pair, [...fill, IDLE])).toMatchObject({
    kind: 'blocked',
    details: expect.arrayContaining(["1,0 eject waits: the host's input queue is full"]),
  });
  const steps = [
    ...[{ run: 200 }, holds(1, 0x10, [1, 2, 0]), holds(1, STATUS, [4, 0, 0, 1])],
    ...[
      program(1, 'STATUS 4', 'IN_LIMIT 0x20'),
      IDLE,
      holds(1, 0x10, [1, 2, 3, 4, 5]),
      holds(1, STATUS, [2, 0, 1, 1]),
    ],
  ];
  expect(await failureOf(pair, [...fill, ...steps])).toBeUndefined();
});

test('a drained queue starts again', async () => {
  const near = { write: { node: [1, 0], address: IN_POINTER, words: [0x7ff] } };
  const checks = [holds(1, 0x7ff, [1]), holds(1, 0x400, [2, 3]), holds(1, STATUS, [6, 0, 0, 0])];
  expect(await failureOf(pair, [near, send([1, 2, 3]), IDLE, ...checks])).toBeUndefined();
});

test('a program can wait for a tail, and echo the packet', async () => {
  const echo = program(1, 'ENABLE 7', 'WAIT TAIL', 'OUT_POINTER 0x400', 'OUT_LIMIT 0x402', 'DX -1', 'DY 0');
  const checks = [holds(0, 0x400, [0xcafe, 0xf00d]), holds(1, TAKEN, [1, 1, 0])];
  expect(await failureOf(pair, [echo, send([0xcafe, 0xf00d]), IDLE, ...checks])).toBeUndefined();
  expect((await failureOf(pair, [echo, IDLE])).details).toEqual([expect.stringContaining('WAIT TAIL')]);
});

test('an empty output queue interrupts and sends nothing', async () => {
  const { on } = await watch(pair, [program(0, 'ENABLE 1', 'DY 0'), IDLE, holds(0, STATUS, [1, 1])]);
  expect(on('0,0 inject')).toEqual([]);
});

test.each([
  [program(0, 'DZ 1'), 'unknown instruction "DZ"'],
  [program(0, 'DX'), 'takes one operand'],
  [program(0, 'DX -32768'), 'out of range'],
  [program(0, 'BUS 0'), 'out of range'],
  [program(0, 'IN_LIMIT -1'), 'only an offset'],
  [program(0, 'IN_LIMIT ten'), 'not a number'],
  [program(0, 'WAIT TALE'), 'unknown event'],
  [holds(0, 0x7ff, [0, 0]), 'no room for 2 words'],
  [holds(0, 0xff0d, [0]), 'no room for 1 word'],
])('bad input is refused: %#', (step, message) => {
  expect(() => blindVector(pair, [step])).toThrow(message);
});
