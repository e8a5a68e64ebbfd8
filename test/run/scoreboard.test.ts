import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { PortMonitor } from '../../src/core/ports.js';
import { createNetwork } from '../../src/index.js';
import { Scoreboard } from '../../src/run/scoreboard/scoreboard.js';

/** Whether `left` is some interleaving of the queues, by trying them all. */
function isInterleaving(queues: number[][], left: number[]): boolean {
  if (left.length === 0) return queues.every(({ length }) => length === 0);
  return queues.some(
    (queue, i) => queue[0] === left[0] && isInterleaving(queues.with(i, queue.slice(1)), left.slice(1)),
  );
}

/** A scoreboard for a router with three inputs and one output. */
function watch(rules: Partial<PortMonitor> = {}, unjudged = new Set<string>()): Scoreboard {
  const network = createNetwork({ chip: 'starp', topology: 'mesh', size: [1, 1] });
  const monitor: PortMonitor = {
    inputs: [0, 1, 2].map((vc) => ({ port: 'inject', vc })),
    outputs: [{ port: 'eject' }],
    observe: () => undefined,
    forward: (_, flits) => [[{ outputs: [0], flits }]],
    debts: () => [],
    ...rules,
  };
  Object.assign(network.design, { ports: () => monitor });
  return new Scoreboard(network, 0, {
    compare: 'flit',
    quiet: 64,
    accounting: false,
    equalsModel: () => false,
    unjudged,
  });
}

/** The inputs fill the router with one-flit packets, and these then leave. */
function accepts(queues: number[][], left: number[]): boolean {
  const scoreboard = watch();
  queues.forEach((queue, input) => queue.forEach((flit) => scoreboard.enter(input, BigInt(flit), true)));
  for (const flit of left) scoreboard.leave(0, BigInt(flit), true);
  scoreboard.checkDrained();
  expect(scoreboard.gap).toBeUndefined();
  return !scoreboard.violation;
}

test('with many equal packets, it accepts just the orders that keep each input in sequence', () => {
  const outcomes = new Set<boolean>();
  const packets = fc.array(fc.array(fc.nat(2), { maxLength: 4 }), { minLength: 3, maxLength: 3 });
  const withOrder = packets.chain((queues) => {
    const all = queues.flat();
    return fc.tuple(
      fc.constant(queues),
      fc.shuffledSubarray(all, { minLength: Math.max(0, all.length - 1) }),
    );
  });
  fc.assert(
    fc.property(withOrder, ([queues, left]) => {
      outcomes.add(isInterleaving(queues, left));
      expect(accepts(queues, left)).toBe(isInterleaving(queues, left));
    }),
    { numRuns: 600 },
  );
  expect(outcomes.size).toBe(2);
});

describe('when more equal packets pass than it keeps choices open for', () => {
  /** A packet of input 0 begins to leave by output 0, and waits there while 300 equal ones of input 1 pass by output 1. */
  function passed(): Scoreboard {
    const scoreboard = watch({
      outputs: [0, 1].map((vc) => ({ port: 'eject', vc })),
      forward: (_, flits) => [[{ outputs: [0, 1], flits }]],
    });
    scoreboard.enter(0, 1n, false);
    scoreboard.enter(0, 2n, true);
    scoreboard.leave(0, 1n, false);
    for (let i = 0; i < 300; i++) {
      scoreboard.tick++;
      scoreboard.enter(1, 1n, false);
      scoreboard.enter(1, 2n, true);
      scoreboard.leave(1, 1n, false);
      scoreboard.leave(1, 2n, true);
    }
    return scoreboard;
  }

  test.each([
    ['ends', (scoreboard: Scoreboard) => scoreboard.leave(0, 2n, true)],
    ['is still leaving at the end', (scoreboard: Scoreboard) => scoreboard.checkOpenPackets()],
  ])('a wrong guess is not held against the router, if the first packet %s', (_, end) => {
    const scoreboard = passed();
    end(scoreboard);
    expect(scoreboard.violation).toBeUndefined();
    expect(scoreboard.gap).toContain('too many equal packets');
  });

  test('a corrupt flit still fails it', () => {
    const scoreboard = passed();
    scoreboard.leave(0, 3n, true);
    expect(scoreboard.violation).toBeDefined();
  });
});

test.each([
  ['the same arbiter', 1, 1, 'failed'],
  ['an earlier arbiter of a chain', 0, 1, 'failed'],
  ['a later one', 2, 1, 'unjudged'],
  ['the same arbiter, when it has two copies', 1, 2, 'unjudged'],
])('a packet that is passed for ever by a rival that joins at %s', (_, stage, copies, ending) => {
  const unjudged = new Set<string>();
  const scoreboard = watch(
    {
      arbiter: (input) => (input === 0 ? 1 : stage),
      forward: (input, flits) => Array(input === 0 ? copies : 1).fill([{ outputs: [0], flits }]),
    },
    unjudged,
  );
  scoreboard.enter(0, 1n, true);
  for (let tick = 0; tick < 80; tick++) {
    if (tick === 9) expect(unjudged.size).toBe(0);
    if (tick === 67) expect(scoreboard.violation).toBeUndefined();
    scoreboard.enter(1, 2n, true);
    scoreboard.leave(0, 2n, true);
    scoreboard.observe();
  }
  expect(scoreboard.violation ? 'failed' : unjudged.size > 0 && 'unjudged').toBe(ending);
});

describe('a round-robin arbiter', () => {
  /** Lets a one-flit packet of an input pass straight through, in a tick of its own. */
  function pass(scoreboard: Scoreboard, input: number, flit: bigint) {
    scoreboard.enter(input, flit, true);
    scoreboard.leave(0, flit, true);
    scoreboard.observe();
  }

  test('is not blamed for the time in which its output was blocked', () => {
    const scoreboard = watch({ arbiter: () => 0 });
    scoreboard.enter(0, 1n, true);
    for (let tick = 0; tick < 200; tick++) scoreboard.observe();
    for (let i = 0; i < 5; i++) pass(scoreboard, 1, 2n);
    expect(scoreboard.violation).toBeUndefined();
  });

  test('is not blamed for a packet that only seems to be at the front, behind equal ones of two inputs', () => {
    const scoreboard = watch({ arbiter: () => 0 });
    for (const [input, flit] of [
      [0, 7n],
      [0, 1n],
      [1, 7n],
    ] as const)
      scoreboard.enter(input, flit, true);
    scoreboard.leave(0, 7n, true);
    for (let i = 0; i < 80; i++) pass(scoreboard, 2, 2n);
    expect(scoreboard.violation).toBeUndefined();
  });

  const TWO_OUTPUTS: Partial<PortMonitor> = {
    arbiter: () => 0,
    outputs: [{ port: 'eject' }, { port: 'x+' }],
    forward: (_, flits) => [[{ outputs: [Number(flits[0] === 9n)], flits, optional: flits[0] === 5n }]],
  };

  test.each([
    ['is still entering', (board) => board.enter(0, 1n, false), (board) => board.enter(0, 1n, false)],
    [
      'follows one that may be discarded',
      (board) => [5n, 1n].forEach((flit) => board.enter(0, flit, true)),
      () => 0,
    ],
    [
      'shares its input with one that is leaving',
      (board) => board.enter(0, 1n, true),
      (board) => [board.enter(0, 9n, false), board.leave(1, 9n, false)],
    ],
  ])('is noted, and not blamed, for passing a packet that %s', (_, begin, meanwhile) => {
    const unjudged = new Set<string>();
    const scoreboard = watch(TWO_OUTPUTS, unjudged);
    begin(scoreboard);
    for (let i = 0; i < 200; i++) {
      if (i % 2 === 0) meanwhile(scoreboard);
      pass(scoreboard, 1, 2n);
    }
    expect([scoreboard.violation, unjudged.size]).toEqual([undefined, 1]);
  });

  test('is not blamed for the flits that left while a packet was behind another', () => {
    const scoreboard = watch(TWO_OUTPUTS);
    for (const flit of [9n, 1n]) scoreboard.enter(0, flit, true);
    for (let i = 0; i < 80; i++) {
      if (i === 78) scoreboard.leave(1, 9n, true);
      scoreboard.enter(1, 2n, i === 79);
      scoreboard.leave(0, 2n, i === 79);
      scoreboard.observe();
    }
    for (let i = 0; i < 5; i++) pass(scoreboard, 1, 2n);
    expect(scoreboard.violation).toBeUndefined();
  });

  test.each([
    ['before', 1],
    ['after', 0],
  ])(
    'that passes a packet over is noted if that leaves %s an earlier one for another output',
    (order, notes) => {
      const unjudged = new Set<string>();
      const scoreboard = watch(TWO_OUTPUTS, unjudged);
      for (const flit of [9n, 1n]) scoreboard.enter(0, flit, true);
      for (let i = 0; i < 80; i++) pass(scoreboard, 1, 2n);
      for (const flit of order === 'before' ? [1n, 9n] : [9n, 1n])
        scoreboard.leave(Number(flit === 9n), flit, true);
      expect([scoreboard.violation, unjudged.size]).toEqual([undefined, notes]);
    },
  );
});
