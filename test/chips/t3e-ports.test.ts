/** The pins in these tests are worked out from docs/t3e.md, so that the model cannot confirm itself. */
import { describe, expect, test } from 'vitest';
import type { CompareLevel } from '../../src/core/chip.js';
import { readPin, writePin } from '../../src/core/pins.js';
import { loadVector, runTraffic } from '../../src/index.js';
import { Scoreboard } from '../../src/run/scoreboard/scoreboard.js';
import { collect, resultOf, resultsOf, VIRTUAL } from '../support/runs.js';
import { program, t3eNetwork, t3eVector } from './t3e/support.js';

type Pins = Record<string, bigint | number>;

const [HEAD, TAIL] = [1n << 69n, 1n << 68n];
const [ADAPTIVE, FINAL] = [1n << 19n, 1n << 23n];
/** A packet of one flit. */
const single = (fields: bigint) => HEAD | TAIL | (1n << 24n) | fields;
const maintenance = (top: bigint, register: bigint, route: bigint, value: bigint) =>
  (top << 64n) | (register << 56n) | (route << 28n) | value;
const write = (register: bigint, value: bigint, route = 0n) => maintenance(0x30n, register, route, value);
const signals = (word: bigint) => (0x30n << 64n) | word;
const [BARRIER, EUREKA] = [signals(1n), signals(1n << 32n)];

function checkOf(flit: bigint): number {
  let check = 0;
  for (let i = 0; i < 70; i++) if ((flit >> BigInt(i)) & 1n) check ^= 0x80 | (i + 1);
  return check;
}

function crossing(
  side: string,
  port: string,
  vc: number,
  flit: bigint,
  check = vc < 5 ? checkOf(flit) : 0,
): Pins {
  if (port.endsWith('ject')) return { [`${port}_flit`]: flit, [`${port}_valid`]: 1, [`${port}_vc`]: vc };
  const pins = { flit, valid: 1, vc, check };
  return Object.fromEntries(Object.entries(pins).map(([name, value]) => [`${port}_${name}_${side}`, value]));
}
const enters = (port: string, vc: number, flit: bigint, check?: number) =>
  crossing('in', port, vc, flit, check);
const leaves = (port: string, vc: number, flit: bigint, check?: number) =>
  crossing('out', port, vc, flit, check);
const credit = (port: string, vc: number): Pins => ({
  [port === 'inject' ? 'inject_credit' : `${port}_credit_out`]: 1 << vc,
});
const idle = (cycles: number) => new Array<Pins>(cycles).fill({});
const configure = (register: bigint, value: bigint) => [
  enters('inject', 6, write(register, value)),
  ...idle(5),
];

const network = t3eNetwork([4, 4, 4]);
const pinNamed = (name: string) => network.layout.pins.find((pin) => pin.name === name)!;

/** A scoreboard that has seen these cycles, from a reset on. */
function watch(cycles: readonly Pins[], compare: CompareLevel = 'flit') {
  const unjudged = new Set<string>();
  const settings = { compare, quiet: 64, accounting: false, equalsModel: () => false, unjudged };
  const scoreboard = new Scoreboard(network, 0, settings);
  for (const pins of cycles) {
    scoreboard.pins.words.fill(0);
    for (const [name, value] of Object.entries(pins))
      writePin(pinNamed(name), BigInt(value), scoreboard.pins.words);
    scoreboard.observe();
  }
  return { scoreboard, unjudged };
}

function verdict(...cycles: Pins[]): string {
  const { scoreboard, unjudged } = watch(cycles);
  scoreboard.checkDrained();
  if (scoreboard.violation) return scoreboard.violation.failure.summary;
  if (scoreboard.gap) return `inconclusive: ${scoreboard.gap}`;
  return unjudged.size > 0 ? `unjudged: ${[...unjudged].join()}` : 'held';
}

/** A packet of one flit goes through, and its credit comes back. */
const passes = (from: string, vc: number, flit: bigint, to: string, outVc: number) => [
  enters(from, vc, flit),
  { ...leaves(to, outVc, flit), ...credit(from, vc) },
];

describe('packets', () => {
  // The node is 0,0,0. It is the x dateline, and its VC table has a 1 for y+ towards y = 2.
  const setUp = [...configure(0n, 1n << 16n), ...configure(1n, 1n << 10n)];

  test.each([
    ['straight across the dateline', 'xm', 0, 0x1n, ['xp 1']],
    ['straight on an odd VC', 'zm', 1, 0x1000n, ['zp 1']],
    ['a turn, by the table', 'xm', 0, 0x20n, ['yp 1']],
    ['a response', 'xm', 2, (1n << 67n) | 0x10n, ['yp 2']],
    ['y+ before x-', 'inject', 0, (1n << 16n) | 0x11n, ['yp 0']],
    ['an adaptive packet', 'inject', 0, ADAPTIVE | 0x1011n, ['xp 0', 'zp 4']],
    ['an initial hop', 'inject', 0, ADAPTIVE | (4n << 20n) | 0x1n, ['ym 0']],
    ['a final hop', 'xm', 0, FINAL, ['zm 0']],
    ['the end of a final hop', 'zp', 0, FINAL | 0x1000n, ['eject 0']],
    ['an arrival on VC 4', 'yp', 4, ADAPTIVE, ['eject 0']],
  ])('%s has just these exits', (_, from, vc, fields, exits) => {
    const held = ['xp', 'xm', 'yp', 'ym', 'zp', 'zm', 'eject'].flatMap((to) =>
      [0, 1, 2, 3, 4, 5, 6, 7]
        .filter((out) => verdict(...setUp, ...passes(from, vc, single(fields), to, out)) === 'held')
        .map((out) => `${to} ${out}`),
    );
    expect(held).toEqual(exits);
  });

  test('check bits are made at inject, travel unchanged, and correct a bit at eject', () => {
    const [on, here] = [single(1n), single(0n)];
    const through = (from: string, entry: Pins, exit: Pins) => verdict(entry, exit, credit(from, 0));
    expect(through('inject', enters('inject', 0, on), leaves('xp', 0, on, checkOf(on) ^ 1))).toMatch(
      'bit 70',
    );
    expect(through('xm', enters('xm', 0, on, 5), leaves('xp', 0, on, 5))).toBe('held');
    expect(through('xm', enters('xm', 0, on, 5), leaves('xp', 0, on))).toMatch('differ');
    const damaged = enters('xm', 0, here | (1n << 40n), checkOf(here));
    expect(through('xm', damaged, leaves('eject', 0, here))).toBe('held');
    expect(through('xm', damaged, leaves('eject', 0, here | (1n << 40n)))).toMatch('bit 40');
  });

  test('only packets that may adapt can change order', () => {
    const swapped = (fields: bigint) => {
      const [first, second] = [single(fields), single(fields | (1n << 48n))];
      const out = [second, first].map((flit) => ({ ...leaves('xp', 0, flit), ...credit('xm', 0) }));
      return verdict(enters('xm', 0, first), enters('xm', 0, second), ...out);
    };
    expect(swapped(1n)).toMatch('left before an earlier one');
    expect(swapped(ADAPTIVE | 1n)).toBe('held');
  });

  test('a write may change the route of a packet that is inside, and must change that of a later one', () => {
    const [entry, exit] = passes('xm', 0, single(1n), 'xp', 0);
    const ejected = { ...leaves('eject', 0, single(1n)), ...credit('xm', 0) };
    expect(verdict(entry, ...configure(0n, 1n), exit)).toBe('held');
    expect(verdict(entry, ...configure(0n, 1n), ejected)).toBe('held');
    expect(verdict(...configure(0n, 1n), entry, exit)).toMatch('wrong port');
  });

  test('a packet that enters within three cycles of a write at another input may have raced it', () => {
    const after = (cycles: number, from: string, register: bigint) =>
      verdict(
        enters(from, 6, write(register, 1n)),
        ...idle(cycles - 1),
        ...passes('xm', 0, single(1n), 'xp', 0),
      );
    for (const [register, wrong] of [
      [0n, 'wrong port'],
      [3n, 'told the router to discard'],
    ] as const) {
      expect(after(3, 'yp', register)).toMatch(/^inconclusive: .*raced a write/);
      for (const certain of [after(4, 'yp', register), after(1, 'xm', register)]) {
        expect(certain).toMatch(wrong);
        expect(certain).not.toMatch('inconclusive');
      }
    }
  });

  test('refuse is discarded, and so is a packet while CONTROL is set', () => {
    expect(verdict(enters('xm', 0, TAIL), credit('xm', 0))).toBe('held');
    expect(verdict(...passes('xm', 0, TAIL, 'eject', 0))).toMatch('never entered');
    const [entry, exit] = passes('xm', 0, single(1n), 'xp', 0);
    expect(verdict(entry, credit('xm', 0))).toMatch('never left');
    expect(verdict(...configure(3n, 1n), entry, credit('xm', 0))).toBe('held');
    expect(verdict(...configure(3n, 1n), entry, exit)).toMatch('told the router to discard');
    expect(verdict(...configure(3n, 1n), entry, ...configure(3n, 0n), exit)).toBe('held');
  });

  test('a waiting packet gets its turn', () => {
    const overtaken = (times: number) => {
      const [entry, exit] = passes('ym', 0, single(1n), 'xp', 0);
      const rivals = idle(times).flatMap(() => [
        ...passes('xm', 0, single((1n << 48n) | 1n), 'xp', 0),
        { xp_credit_in: 1 },
      ]);
      return verdict(entry, ...rivals, exit);
    };
    expect(overtaken(1)).toBe('held');
    expect(overtaken(70)).toMatch('have passed it');
  });
});

describe('flow control', () => {
  const [entry, exit] = passes('xm', 0, single(1n), 'xp', 0);
  const times = (count: number, cycles: Pins[]) => idle(count).flatMap(() => cycles);

  test('each flit earns one credit', () => {
    expect(verdict(entry, leaves('xp', 0, single(1n)))).toMatch('x- vc 0 has not returned 1 credit');
    expect(verdict(entry, exit, credit('xm', 0))).toMatch('not owed');
  });

  test('an output has 12 credits', () => {
    expect(verdict(...times(12, [entry, exit]), { xp_credit_in: 1 }, entry, exit)).toBe('held');
    expect(verdict(...times(13, [entry, exit]))).toMatch('without a credit');
  });

  test('an adaptive packet needs room for all its length, of 22 flits', () => {
    const claimsTen = passes('xm', 4, HEAD | TAIL | (10n << 24n) | ADAPTIVE | 1n, 'xp', 4);
    expect(verdict(...times(13, claimsTen))).toBe('held');
    expect(verdict(...times(14, claimsTen))).toMatch('10 flits with only 9 credits');
  });

  test('a hold stops the flits that enter after it', () => {
    expect(verdict(entry, { ...exit, xp_hold: 1 })).toBe('held');
    expect(verdict({ ...entry, xp_hold: 1 }, { ...exit, xp_hold: 1 })).toMatch('was held');
  });

  test('a router is not blamed for losing a flit that overran its buffer', () => {
    expect(verdict(...times(13, [entry]), ...times(12, [exit]))).toMatch(/^inconclusive.*without a credit/);
  });

  test('a drain returns credits, and ends an open packet once there is room', () => {
    const drained = (...cycles: Pins[]) => {
      const { monitor, pins } = watch(cycles).scoreboard;
      monitor.drain!(pins.words);
      return ['xp_credit_in', 'xp_hold', 'ym_valid_in', 'ym_flit_in'].map((name) =>
        readPin(pinNamed(name), pins.words),
      );
    };
    const open = [entry, exit, enters('ym', 0, HEAD), ...times(11, [enters('ym', 0, 7n)]), { xp_hold: 1 }];
    expect(drained(...open)).toEqual([1n, 0n, 0n, 0n]);
    expect(drained(...open, credit('ym', 0))).toEqual([1n, 0n, 1n, TAIL]);
  });
});

describe('barriers and eurekas', () => {
  // Unit 0 has the children x+ and x-, and the parent y+.
  const tree = configure(0x20n, 0x303n);
  const both = (flit: bigint) => [enters('xp', 5, flit), enters('xm', 5, flit)];
  const [up, eureka] = [leaves('yp', 5, BARRIER), leaves('yp', 5, EUREKA)];

  test.each<[string, Pins[], string]>([
    ['a slow barrier', [...both(BARRIER), ...idle(200), up], 'held'],
    ['an early barrier', [enters('xp', 5, BARRIER), up], 'not due'],
    ['a lost barrier', both(BARRIER), 'has not passed a barrier signal of unit 0 on to y+'],
    ['a repeated barrier', [...both(BARRIER), up, up], 'not due'],
    ['a barrier by the wrong port', [...both(BARRIER), leaves('ym', 5, BARRIER)], 'not due'],
    ['a barrier of the wrong unit', [...both(BARRIER), leaves('yp', 5, signals(2n))], 'unit 1'],
    ['a flit with no signal', [leaves('yp', 5, signals(0n))], 'malformed'],
    ['a barrier that misses a child', [enters('yp', 5, BARRIER), leaves('xp', 5, BARRIER)], 'on to x-'],
    ['a signal from a stranger', [enters('zp', 5, EUREKA), eureka], 'not due'],
    ['two eurekas', [...both(EUREKA), eureka, eureka], 'held'],
    ['eurekas of one cycle, merged', [Object.assign({}, ...both(EUREKA)), eureka], 'held'],
    ['eurekas a cycle apart, merged', [...both(EUREKA), eureka], 'unjudged'],
    ['a third eureka', [...both(EUREKA), eureka, eureka, eureka], 'not due'],
    [
      'a later eureka that is lost',
      [enters('xp', 5, EUREKA), ...idle(9), enters('xm', 5, EUREKA), eureka],
      'has not passed',
    ],
    [
      'a barrier ahead of its eureka',
      [...both(BARRIER | EUREKA), up, eureka],
      'but a eureka of unit 0 is due',
    ],
  ])('%s', (_, cycles, expected) => {
    expect(verdict(...tree, ...cycles)).toMatch(expected === 'held' ? /^held$/ : expected);
  });

  test('a child that signals twice while its barrier completes may count for the next', () => {
    const race = [
      enters('xp', 5, BARRIER),
      ...idle(9),
      ...both(BARRIER),
      up,
      ...idle(9),
      enters('xm', 5, BARRIER),
    ];
    expect(verdict(...tree, ...race)).toBe('held');
    expect(verdict(...tree, ...race, up)).toMatch(/^inconclusive.*raced/);
  });
});

describe('maintenance', () => {
  // The route is 0,-2,1. One hop on, it is 0,-1,1.
  const entry = (port: string, value: bigint) => enters(port, 6, write(1n, value, 0x1fe0n));
  const exit = (value: bigint, port = 'ym') => leaves(port, 6, write(1n, value, 0x1ff0n));
  const read = (register: bigint) => enters('xm', 6, maintenance(0x31n, register, 0n, 0xfn));
  const reply = (register: bigint, value: bigint) => leaves('xm', 6, maintenance(0x32n, register, 0n, value));
  const meeting = { ...entry('xp', 1n), ...entry('xm', 2n) };
  // Unit 0 passes the host's signals to y-.
  const tree = configure(0x20n, 0x440n);
  const pair = [entry('xp', 1n), entry('xp', 2n)];

  test.each<[string, Pins[], string]>([
    ['a hop', [entry('xp', 1n), exit(1n)], 'held'],
    ['a route left as it was', [entry('xp', 1n), leaves('ym', 6, write(1n, 1n, 0x1fe0n))], 'is due'],
    ['the wrong port', [entry('xp', 1n), exit(1n, 'zp')], 'not due'],
    ['a loss', [entry('xp', 1n)], 'has not passed'],
    ['one flit that eats another', [meeting, exit(1n)], 'held'],
    ['two flits that are both eaten', [meeting], 'has not passed'],
    ['a loss with nothing to meet', [...pair, exit(2n)], 'is due'],
    [
      'a flit replaced behind a barrier flit',
      [...tree, { ...enters('inject', 5, EUREKA), ...pair[0] }, pair[1], leaves('ym', 5, EUREKA), exit(2n)],
      'held',
    ],
    [
      'a flit that just misses a barrier flit',
      [...tree, enters('inject', 5, EUREKA), ...pair, leaves('ym', 5, EUREKA), exit(2n)],
      'inconclusive',
    ],
    ['a flit that just misses another', [entry('xp', 1n), entry('xm', 2n), exit(1n)], 'inconclusive'],
    [
      'a read of the bits that a register has',
      [...configure(0n, 0xfffffffn), read(0n), reply(0n, 0x7ffffn)],
      'held',
    ],
    ['a wrong value', [...configure(1n, 5n), read(1n), reply(1n, 4n)], 'is due'],
    ['no reply', [read(1n)], 'has not passed'],
    ["a counter's value", [read(8n), reply(8n, 99n)], 'unjudged: the values of performance counters'],
    ["a counter's number", [read(8n), reply(9n, 0n)], 'is due'],
    ['a read after a reset', [...configure(1n, 5n), { reset: 1 }, read(1n), reply(1n, 0n)], 'held'],
    ['a read that races a write', [enters('xp', 6, write(1n, 5n)), read(1n), reply(1n, 0n)], 'inconclusive'],
  ])('%s', (_, cycles, expected) => {
    expect(verdict(...cycles)).toMatch(expected === 'held' ? /^held$/ : expected);
  });
});

describe.each(['flit', 'packet'] as const)('a board at the %s level', (compare) => {
  const onBoard = (fault: string) => ({ ...VIRTUAL, compare, faults: [fault] });

  test('passes saturating traffic if it is only slow', async () => {
    const traffic = { load: 1, cycles: 60, seed: 3, scoreboard: ['all'], strict: true };
    const run = runTraffic(t3eNetwork([3, 2, 2], { kind: 'mixed' }), { ...traffic, ...onBoard('delay') });
    expect((await collect(run)).error).toBeUndefined();
  });

  test.each([
    ['a packet without a tail', { inject: { node: [0, 0, 0], flits: ['0x260000000004000002', 1, 2] } }],
    ['eurekas', program([1, 0, 0], 'EUR 0', 'WAIT 30', 'EUR 0')],
    ['maintenance', program([0, 0, 0], 'READ WHOAMI 2')],
  ])('is judged on %s where no expectation looks', async (_, step) => {
    const vector = t3eVector(
      [4, 1, 1],
      [step, { run: 99 }, { expect: { node: [3, 0, 0], received: [] } }],
      {},
      [1, 0, 0],
    );
    const statuses = [];
    for (const fault of ['delay', 'drop-flit:nth=2', 'repeat-flit:nth=2'])
      statuses.push((await resultOf(vector, onBoard(fault))).status);
    expect(statuses).toEqual(['passed', 'failed', 'failed']);
  });
});

test('the emulated routers satisfy the scoreboard where vectors discard, reset, damage and drive', async () => {
  const names = [
    'deadlock-recovery',
    'loop-back-reset',
    'loop-back-code-limits',
    'every-hold-and-credit',
    'maintenance-conflict',
  ];
  const results = await resultsOf(
    names.map((name) => loadVector(`firmware-vectors/t3e/${name}.yaml`)),
    { scoreboard: ['all'] },
  );
  expect(results.map(({ status }) => status)).toEqual(names.map(() => 'passed'));
});

describe('a packet that may have been discarded', () => {
  const [entry, exit] = passes('xm', 0, single(1n), 'xp', 0);
  const [discard, keep] = [configure(3n, 1n), configure(3n, 0n)];
  test.each([
    [
      'is not taken for an equal one that follows',
      [...discard, entry, credit('xm', 0), ...keep, entry, exit],
    ],
    ['may be an equal one that came before', [entry, ...discard, entry, credit('xm', 0), exit]],
    ['may still leave', [...discard, entry, ...keep, entry, exit, exit]],
    [
      'may follow a new address',
      [
        ...discard,
        entry,
        ...configure(0n, 1n),
        ...keep,
        { ...leaves('eject', 0, single(1n)), ...credit('xm', 0) },
      ],
    ],
  ])('%s', (_, cycles) => expect(verdict(...cycles)).toBe('held'));
});
