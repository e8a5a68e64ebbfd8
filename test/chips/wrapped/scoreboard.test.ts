/** A user's design under the scoreboard. The boards are a few lines of JavaScript each. */
import { describe, expect, test } from 'vitest';
import { modelBoard } from '../../../src/board/virtual/virtual-board.js';
import { loadVector, readPin, writePin } from '../../../src/index.js';
import { scratch } from '../../support/files.js';
import { resultOf, serve } from '../../support/runs.js';

const TAIL = 1 << 23;
const HEAD = 1 << 19;
const node = [0];
const IDLE = { run: 'idle' };
const PROMISES = { routing: 'xy', arbitration: 'round-robin' };
const WIRES = {
  'valid-ready': ['valid', 'ready'],
  credit: ['valid', 'credit'],
  'four-phase': ['req', 'ack'],
};
/** By the start of its pins' names: a channel's port and direction. */
const BUFFER = { a: ['inject', 'in'], o: ['eject', 'out'] };
const MERGE = { ...BUFFER, b: ['x+', 'in'] };
const LINE = { ...MERGE, c: ['x+', 'out'], d: ['x-', 'in'], e: ['x-', 'out'] };

const times = <T>(length: number, make: (i: number) => T) => Array.from({ length }, (_, i) => make(i));
const inject = (flits: number[], port?: string) => ({ inject: { node, port, flits } });
const ejected = (flits: unknown[]) => ({ expect: { node, port: 'eject', flits } });

function chipOf(channels: Record<string, string[]>, more: object, protocol = 'valid-ready', each = {}) {
  const [forward, back] = WIRES[protocol];
  return {
    ...{ name: 'own', top: 'own', files: ['own.v'], clock: 'clk', combinational: false },
    reset: { pin: 'reset', level: 1, ticks: 1 },
    pins: [
      { name: 'reset', direction: 'in', width: 1 },
      { name: 'flush', direction: 'in', width: 1 },
      ...Object.entries(channels).flatMap(([name, [, direction]]) => [
        { name: `${name}_data`, direction, width: 24 },
        { name: `${name}_go`, direction, width: 1 },
        { name: `${name}_back`, direction: direction === 'in' ? 'out' : 'in', width: 1 },
      ]),
    ],
    channels: Object.entries(channels).map(([name, [port, direction]]) => ({
      ...{ port, direction, protocol, data: `${name}_data`, [forward]: `${name}_go`, [back]: `${name}_back` },
      ...(protocol === 'credit' && { credits: 1 }),
      ...each[name],
    })),
    fields: { tail: 23, x: [22, 20], data: [15, 0] },
    ...more,
  };
}

/** `start` gives a router in its reset state: a function from its inputs to its output registers. */
async function verdictOn(
  chip: object,
  start,
  steps: object[],
  size: number | object = 1,
  compare?: 'packet',
): Promise<string> {
  const network = {
    chip: 'chip.yaml',
    topology: 'mesh',
    ...(typeof size === 'number' ? { size: [size] } : size),
  };
  const path = scratch({ 'chip.yaml': JSON.stringify(chip), 'v.yaml': JSON.stringify({ network, steps }) });
  const vector = loadVector(path('v.yaml'));
  const design = vector.network.design.router;
  const model = (_, pins: Int32Array) => {
    let [step, outputs] = [start(), {}];
    return {
      clock() {
        const inputs = Object.fromEntries(
          [...design.layout.named('in')].map(([name, pin]) => [name, Number(readPin(pin, pins))]),
        );
        if (inputs.reset) [step, outputs] = [start(), {}];
        else step(inputs, outputs);
        for (const [name, pin] of design.layout.named('out')) writePin(pin, BigInt(outputs[name] ?? 0), pins);
        return true;
      },
    };
  };
  const boards = [{ port: serve(modelBoard({ ...design, model })).path }];
  const { status, failure, reason, unjudged } = await resultOf(vector, { boards, compare });
  return `${status}${failure || reason || unjudged ? `: ${failure?.summary ?? reason ?? unjudged}` : ''}`;
}

/** A FIFO for each of the inputs a and b, which take turns at the output o. */
const merge =
  ({ depth = 4, fixed = false, stores = false, edit = (flit: number): number | undefined => flit } = {}) =>
  () => {
    const queues: Record<string, number[]> = { a: [], b: [] };
    let [owner, last] = ['', 'b'];
    return (i, o) => {
      if (i.o_back) o.o_go = 0;
      for (const [name, queue] of Object.entries(queues))
        if (i[`${name}_go`] && o[`${name}_back`]) queue.push(i[`${name}_data`]);
      const asks = (name: string) => queues[name].some((flit) => !stores || flit & TAIL);
      if (!o.o_go) owner ||= (fixed || last === 'b' ? ['a', 'b'] : ['b', 'a']).find(asks) ?? '';
      const flit = o.o_go ? undefined : queues[owner]?.shift();
      if (flit !== undefined) {
        [o.o_data, o.o_go, last] = [edit(flit), Number(edit(flit) !== undefined), owner];
        if (flit & TAIL) owner = '';
      }
      for (const [name, queue] of Object.entries(queues)) o[`${name}_back`] = Number(queue.length < depth);
    };
  };

describe('an input that waits behind a stream of packets', () => {
  const stream = (payload: (i: number) => number) => [
    inject(times(120, (i) => TAIL | payload(i))),
    { run: 10 },
    inject([TAIL | 0xbbb], 'x+'),
    IDLE,
    { expect: { node, pins: { o_go: 0 } } },
  ];

  test.each([
    ['that differ', (i: number) => i],
    ['that are all equal', () => 7],
  ])('%s must get its turn', async (_, payload) => {
    expect(await verdictOn(chipOf(MERGE, PROMISES), merge(), stream(payload))).toBe('passed');
    expect(await verdictOn(chipOf(MERGE, PROMISES), merge({ fixed: true }), stream(payload))).toMatch(
      /^failed.*have passed it/,
    );
  });

  test('must get its turn at the output that it then takes, also without `routing`', async () => {
    const chip = chipOf(LINE, { arbitration: 'round-robin' });
    const on = (fixed: boolean) =>
      verdictOn(
        chip,
        merge({ fixed }),
        stream((i) => i),
        { size: [2], alone: node },
      );
    expect(await on(false)).toBe('passed');
    expect(await on(true)).toBe(
      'failed: a packet waits at x+, and 3 that came later from inject have passed it',
    );
  });

  test('must not be refused instead, even by a design that withdraws its own offers', async () => {
    const refusing = () => {
      const step = merge()();
      return (i, o) => (step(i, o), i.a_go && (o.b_back = 0));
    };
    const chip = chipOf(MERGE, PROMISES, 'valid-ready', { o: { hold: false } });
    expect(
      await verdictOn(
        chip,
        refusing,
        stream((i) => i),
      ),
    ).toMatch(/^failed.*have passed it/);
  });

  test('has no claim while its sender keeps the tail from a store-and-forward router', async () => {
    const others = [2, 3, 4, 5].map((i) => TAIL | i);
    const steps = [
      inject([1], 'x+'),
      { run: 80 },
      inject(others),
      { run: 20 },
      inject([TAIL], 'x+'),
      IDLE,
      ejected([...others, 1, TAIL]),
    ];
    expect(await verdictOn(chipOf(MERGE, PROMISES), merge({ stores: true }), steps)).toBe('passed');
  });
});

test('hundreds of equal packets in one buffer are followed to the last', async () => {
  const flits = times(400, () => TAIL | 7);
  const steps = [
    { stall: { node, port: 'eject', cycles: 410 } },
    inject(flits),
    IDLE,
    { expect: { node, pins: { o_go: 0 } } },
  ];
  expect(await verdictOn(chipOf(BUFFER, PROMISES), merge({ depth: 512 }), steps)).toBe('passed');
});

test('a field may change if chip.yaml says so, but not the payload that shares its bits', async () => {
  const fields = { tail: 23, x: [3, 0], hops: [11, 8], data: [15, 0] };
  const steps = [inject([0, TAIL | 0x1234]), IDLE, { expect: { node, pins: { o_go: 0 } } }];
  const flips = (tail: number) => merge({ edit: (flit) => ((flit & TAIL) === tail ? flit ^ 0x100 : flit) });
  const verdict = (rewrites: string[], tail: number) =>
    verdictOn(chipOf(BUFFER, { ...PROMISES, fields, rewrites }), flips(tail), steps);
  expect(await verdict(['hops'], 0)).toBe('passed');
  expect(await verdict([], 0)).toBe('failed: flit 1 of a packet: bit 8 differs');
  expect(await verdict(['hops'], TAIL)).toBe('failed: flit 2 of a packet: bit 8 differs');
});

test("without `routing`, a change to a field of one's own is reported and allowed", async () => {
  const chip = chipOf(LINE, { fields: { tail: 23, x: [22, 20], hops: [19, 16] } });
  const steps = [inject([TAIL | 1]), IDLE, ejected([TAIL | 0x10001])];
  expect(await verdictOn(chip, merge({ edit: (flit) => flit + 0x10000 }), steps, 2)).toMatch(
    /^passed: flit bits outside/,
  );
});

test('a packet that has nowhere to go is reported as not judged, whether it is dropped or leaves late', async () => {
  const [sound, astray] = [TAIL | 1, TAIL | 0x700002];
  const stalled = [
    { stall: { node, port: 'eject', cycles: 200 } },
    inject([sound, astray]),
    IDLE,
    { run: 300 },
  ];
  const drops = merge({ edit: (flit) => (flit === sound ? flit : undefined) });
  for (const [board, flits] of [
    [drops, [sound]],
    [merge(), [sound, astray]],
  ] as const)
    expect(await verdictOn(chipOf(LINE, PROMISES), board, [...stalled, ejected([...flits])], 2)).toMatch(
      /^passed: .*cannot reach/,
    );
});

test.each([
  ['nothing', 'passed'],
  ['ack', 'failed: at rest, the input inject has not lowered ack'],
  ['req', 'failed: at rest, the output eject has not lowered req'],
])('a four-phase design that leaves %s high', async (stuck, verdict) => {
  const buffer = () => (i, o) => {
    if (i.o_back) o.o_go &= Number(stuck === 'req');
    else if (i.a_go && !o.a_back && !o.o_go) Object.assign(o, { o_data: i.a_data, o_go: 1, a_back: 1 });
    if (!i.a_go && stuck !== 'ack') o.a_back = 0;
  };
  expect(
    await verdictOn(chipOf(BUFFER, PROMISES, 'four-phase'), buffer, [
      inject([TAIL | 1]),
      IDLE,
      ejected([TAIL | 1]),
    ]),
  ).toBe(verdict);
});

test.each([
  [true, 'passed'],
  [false, 'failed: at rest, the input inject has not returned 1 credit'],
])('the last credit must come back (%s)', async (returns, verdict) => {
  const wire = () => (i, o) =>
    Object.assign(o, { o_go: i.a_go, o_data: i.a_data, a_back: returns ? i.o_back : 0 });
  expect(
    await verdictOn(chipOf(BUFFER, PROMISES, 'credit'), wire, [
      inject([TAIL | 1]),
      IDLE,
      ejected([TAIL | 1]),
    ]),
  ).toBe(verdict);
});

test('an offer that a driven input withdraws is not held against the design', async () => {
  const flushed = () => {
    const step = merge()();
    return (i, o) => (step(i, o), i.flush && (o.o_go = 0));
  };
  const drive = (pins: object) => ({ drive: { node, pins } });
  const steps = [
    drive({ o_back: 0 }),
    inject([TAIL]),
    { run: 10 },
    drive({ flush: 1 }),
    { run: 3 },
    { expect: { node, pins: { o_go: 0 } } },
  ];
  expect(await verdictOn(chipOf(BUFFER, {}), flushed, steps)).toMatch(/^passed: .*valid fell/);
});

test('a raw packet that circles for ever does not pass in silence', async () => {
  const circling = () => {
    const queue: number[] = [];
    return (i, o) => {
      if (i.c_back) o.c_go = 0;
      for (const name of 'ab') if (i[`${name}_go`] && o[`${name}_back`]) queue.push(i[`${name}_data`]);
      o.a_back = o.b_back = 1;
      if (!o.c_go && queue.length > 0) Object.assign(o, { c_go: 1, c_data: queue.shift() });
    };
  };
  const steps = [inject([TAIL | 5]), { run: 50 }, { expect: { node, received: [] } }];
  expect(await verdictOn(chipOf(LINE, { routing: 'any' }), circling, steps, 2)).toMatch(
    /^passed: .*livelock/,
  );
});

test('a lone design that is slower than the quiet window is inconclusive', async () => {
  const slow = () => {
    const step = merge()();
    let tick = 0;
    return (i, o) => (++tick < 200 ? (o.a_back = 0) : step(i, o));
  };
  const steps = [inject([TAIL | 1]), IDLE, ejected([TAIL | 1])];
  expect(await verdictOn(chipOf(BUFFER, PROMISES), slow, steps)).toMatch(/^inconclusive: .*--quiet-window/);
});

describe('credits', () => {
  /** A wire that returns each credit so many cycles after it gets one. */
  const returning = (delay: number) => () => {
    const due: number[] = [];
    let tick = 0;
    return (i, o) => {
      if (i.o_back) due.push(tick + delay);
      Object.assign(o, { o_go: i.a_go, o_data: i.a_data, a_back: Number(due.includes(tick++)) });
    };
  };
  const steps = [inject([TAIL | 1]), IDLE, ejected([TAIL | 1])];

  test.each([{}, PROMISES])('may come back later than the quiet window (%j)', async (promises) => {
    expect(await verdictOn(chipOf(BUFFER, promises, 'credit'), returning(100), steps)).toMatch(/^passed/);
  });

  test('that a reset forgives are reported', async () => {
    const pulse = [1, 'release'].flatMap((reset) => [{ drive: { node, pins: { reset } } }, { run: 2 }]);
    const verdict = (delay: number) =>
      verdictOn(chipOf(BUFFER, PROMISES, 'credit'), returning(delay), [...steps, ...pulse]);
    expect([await verdict(1), await verdict(Infinity)]).toEqual([
      'passed',
      expect.stringContaining('still owed'),
    ]);
  });
});

test('an input that may withdraw its offers, and is long refused, is reported', async () => {
  const deaf = () => {
    const step = merge()();
    return (i, o) => (step(i, o), i.a_go && (o.b_back = 0));
  };
  const steps = [
    inject(times(120, (i) => TAIL | i)),
    { run: 10 },
    inject([TAIL], 'x+'),
    IDLE,
    { expect: { node, pins: { o_go: 0 } } },
  ];
  const chip = chipOf(MERGE, PROMISES, 'valid-ready', { b: { hold: false } });
  expect(await verdictOn(chip, deaf, steps)).toMatch(/^passed: whether the input x\+ got its turn/);
});

test.each([
  [
    'a dimension that the network lacks',
    LINE,
    { tail: 23, x: [22, 21], y: 20, data: [15, 0] },
    TAIL | 0x300001,
  ],
  ['a host port of another name', { ...LINE, o: ['local', 'out'] }, undefined, TAIL | 1],
])('a packet for %s may leave anywhere', async (_, channels, fields, flit) => {
  const chip = chipOf(channels, { routing: 'any', ...(fields && { fields }) });
  const steps = [inject([flit]), IDLE, { expect: { node, pins: { o_go: 0 } } }];
  expect(await verdictOn(chip, merge(), steps, 2)).toMatch(/^passed: .*cannot reach/);
});

test("a vector's own packet without a head is not held against the design", async () => {
  const chip = chipOf(BUFFER, { ...PROMISES, fields: { tail: 23, head: 19, x: [22, 20], data: [15, 0] } });
  expect(await verdictOn(chip, merge(), [inject([TAIL]), IDLE, ejected([TAIL])])).toMatch(
    /^inconclusive: .*head bit/,
  );
});

test('a copy that is still on offer when a last table ends fails', async () => {
  const twice = () => {
    const queue: number[] = [];
    return (i, o) => {
      if (i.o_back) o.o_go = 0;
      if (i.a_go && o.a_back) queue.push(i.a_data, i.a_data);
      if (!o.o_go && queue.length > 0) Object.assign(o, { o_go: 1, o_data: queue.shift() });
      o.a_back = 1;
    };
  };
  const rows = ['0 0 0 : x', '1 800001 0 : 1', '0 0 0 : 1', '0 0 1 : 1', '0 0 0 : 1 *5'].join('\n');
  const steps = [{ table: { node, drive: ['a_go', 'a_data', 'o_back'], expect: ['a_back'], rows } }];
  expect(await verdictOn(chipOf(BUFFER, PROMISES), merge(), steps)).toBe('passed');
  expect(await verdictOn(chipOf(BUFFER, PROMISES), twice, steps)).toBe('failed: a packet left twice');
});

describe('at the packet level, a packet for its own host that a board first sends round by x+', () => {
  /** Single flits, one at a time. Data 1 is deflected once, and data 2 takes 100 cycles. */
  const deflecting = () => {
    let [held, wait, deflected] = [-1, 0, false];
    return (i, o) => {
      for (const out of 'oc') if (i[`${out}_back`]) o[`${out}_go`] = 0;
      for (const name of 'ab') if (i[`${name}_go`] && o[`${name}_back`]) held = i[`${name}_data`];
      if (held >= 0 && ((held & 3) !== 2 || ++wait > 100)) {
        const out = deflected ? 'o' : 'c';
        [o[`${out}_data`], o[`${out}_go`], held, deflected] = [held, 1, -1, true];
      }
      o.a_back = o.b_back = Number(held < 0);
    };
  };
  const send = (word: number) => ({ send: { from: node, to: node, data: [word] } });
  const arrives = [send(1), IDLE, { expect: { node, received: [[1]] } }];
  const on = (steps: object[]) => verdictOn(chipOf(LINE, PROMISES), deflecting, steps, 2, 'packet');

  test('passes once it has arrived, but not at the flit level', async () => {
    expect(await on(arrives)).toBe('passed');
    expect(await verdictOn(chipOf(LINE, PROMISES), deflecting, arrives, 2)).toMatch(/^failed: .* wrong port/);
  });

  test('is not the cause of a later jam', async () => {
    expect(await on([...arrives, send(2), IDLE])).toMatch(/^inconclusive: the boards passed on all/);
  });
});

describe('starvation that the pins do not prove is reported as not judged', () => {
  const rivals = inject(times(50, (i) => TAIL | i));
  const ending = [IDLE, { expect: { node, pins: { o_go: 0 } } }];

  test('if the rivals enter soon after the packet that they pass', async () => {
    const stall = { stall: { node, port: 'eject', cycles: 400 } };
    const steps = [
      stall,
      inject([TAIL]),
      { run: 5 },
      inject([TAIL | 0xbbb], 'x+'),
      { run: 2 },
      rivals,
      ...ending,
    ];
    const on = (fixed: boolean) => verdictOn(chipOf(MERGE, PROMISES), merge({ depth: 64, fixed }), steps);
    expect(await on(false)).toBe('passed');
    expect(await on(true)).toMatch(/^passed: a packet that was passed over again and again/);
  });

  test('if an input is kept from sending by a withheld credit', async () => {
    const pool = (unfair: boolean) => () => {
      const [queue, owed] = [[], { a: 0, b: 0 }];
      let [credits, silence] = [1, 0];
      return (i, o) => {
        [credits, silence] = [credits + i.o_back, i.a_go ? 0 : silence + 1];
        for (const name of 'ab') if (i[`${name}_go`]) queue.push([name, i[`${name}_data`]]);
        const [from, flit] = (credits > 0 && queue.shift()) || [];
        [o.o_go, o.o_data] = [Number(from !== undefined), flit];
        if (from) [credits, owed[from]] = [credits - 1, 1];
        [o.a_back, o.b_back] = [owed.a, unfair && silence < 12 ? 0 : owed.b];
        [owed.a, owed.b] = [0, owed.b - o.b_back];
      };
    };
    const steps = [inject([TAIL | 0xbbb, TAIL | 0xccc], 'x+'), rivals, ...ending];
    const on = (unfair: boolean) => verdictOn(chipOf(MERGE, PROMISES, 'credit'), pool(unfair), steps);
    expect(await on(false)).toBe('passed');
    expect(await on(true)).toMatch(/^passed: whether the input x\+ got its turn/);
  });
});

test('a send beside a drive is not judged on a lone design without routing, and says so', async () => {
  const steps = [
    { send: { from: node, to: node, data: [1] } },
    IDLE,
    { expect: { node, pins: { o_go: 0 } } },
  ];
  const on = (first: object[]) =>
    verdictOn(chipOf(BUFFER, {}), merge({ edit: () => undefined }), [...first, ...steps]);
  expect(await on([])).toMatch(/^failed/);
  expect(await on([{ drive: { node, pins: { reset: 0 } } }])).toMatch(/^passed: the packets of `send`/);
});

describe('a reset in mid-traffic does not fail a sound board', () => {
  const reset = [
    { drive: { node, pins: { reset: 1 } } },
    { run: 1 },
    { drive: { node, pins: { reset: 0 } } },
  ];
  const ending = [{ run: 8 }, inject([TAIL | 9]), IDLE, { expect: { node, pins: { o_go: 0 } } }];

  test('that registers it, and so sends a flit after it', async () => {
    let resets = 0;
    const late = () => {
      const [step, stale] = [merge()(), resets++ > 1];
      let ticks = 0;
      return (i, o) => {
        step(i, o);
        if (stale && ticks++ === 0) Object.assign(o, { o_go: 1, o_data: TAIL | 2 });
      };
    };
    const chip = chipOf(BUFFER, { ...PROMISES, reset: { pin: 'reset', level: 1, ticks: 1, wait: 4 } });
    const steps = [inject([TAIL | 1, TAIL | 2]), { run: 12 }, ...reset, ...ending];
    expect(await verdictOn(chip, late, steps)).toMatch(/^inconclusive: .*within `reset.wait`/);
  });

  test.each([9, 13])('that has begun to send a packet to a neighbour by cycle %i', async (cycles) => {
    const eastwards = () => {
      const step = merge({ depth: 16, stores: true })();
      const own = {};
      return (i, o) => {
        step({ ...i, o_back: i.c_back }, own);
        Object.assign(o, { a_back: own.a_back, c_go: own.o_go, c_data: own.o_data });
      };
    };
    const chip = chipOf(LINE, { ...PROMISES, fields: { tail: 23, head: 19, x: [22, 20], data: [15, 0] } });
    const packet = times(8, (i) => (1 << 20) | (i === 0 ? HEAD : i === 7 ? TAIL : 0));
    const steps = [
      inject(packet),
      { run: cycles },
      ...reset,
      inject(packet),
      IDLE,
      { expect: { node, pins: { o_go: 0 } } },
    ];
    expect(await verdictOn(chip, eastwards, steps, 2)).toMatch(/^inconclusive: .*was reset/);
  });
});

test('run: idle waits out a stall that holds part of a raw packet behind a credit channel', async () => {
  const forwarder = () => {
    const queue = [];
    let credits = 1;
    return (i, o) => {
      credits += i.c_back;
      if (i.a_go) queue.push(i.a_data);
      o.c_go = o.a_back = Number(credits > 0 && queue.length > 0);
      if (o.c_go) [o.c_data, credits] = [queue.shift(), credits - 1];
    };
  };
  const flits = [1 << 20, 1 << 20];
  const steps = [
    { stall: { node, port: 'x+', cycles: 300 } },
    inject(flits),
    IDLE,
    { expect: { node, port: 'x+', flits } },
  ];
  expect(await verdictOn(chipOf(LINE, PROMISES, 'credit', { o: { credits: 4 } }), forwarder, steps)).toBe(
    'passed',
  );
});

test('what an empty board sends during a reset is noted', async () => {
  const quiet = [
    { drive: { node, pins: { reset: 1 } } },
    { run: 1 },
    { drive: { node, pins: { reset: 0 } } },
    IDLE,
  ];
  const babbling = () => (i, o) => (o.o_go = i.a_data);
  const steps = [
    { drive: { node, pins: { a_data: 1, o_back: 0 } } },
    { run: 1 },
    { drive: { node, pins: { a_data: 0 } } },
    ...quiet,
  ];
  expect(
    await verdictOn(chipOf(BUFFER, PROMISES), babbling, [...steps, { expect: { node, pins: { o_go: 0 } } }]),
  ).toMatch(/offered while it was held in reset/);
});

test('a raw packet that has no way out may stay, whatever the size of the buffer', async () => {
  const keeping = (depth: number) => () => {
    let held = 0;
    return (i, o) => (o.a_back = Number((held += i.a_go && o.a_back ? 1 : 0) < depth));
  };
  const steps = [inject([0, 0, TAIL]), { run: 10 }, { expect: { node, pins: { o_go: 0 } } }];
  for (const depth of [2, 4])
    expect(await verdictOn(chipOf(BUFFER, { ...PROMISES, self: false }), keeping(depth), steps)).toMatch(
      /^passed: .*cannot reach/,
    );
});

test('a packet that may stay does not fail the board by holding up its own tail, or the next packet', async () => {
  const keeping = (depth: number) => () => {
    let held = 0;
    return (i, o) => (o.a_back = Number((held += i.a_go && o.a_back ? 1 : 0) < depth));
  };
  const steps = [
    inject([0, 0, TAIL, TAIL | (1 << 20)]),
    { run: 10 },
    { expect: { node, pins: { o_go: 0 } } },
  ];
  for (const depth of [1, 8])
    expect(await verdictOn(chipOf(LINE, { ...PROMISES, self: false }), keeping(depth), steps)).toMatch(
      /^inconclusive: .*a packet that it may keep/,
    );
});

test('credits that a lone design without routing keeps are reported, however the run ends', async () => {
  const miser = (strips: boolean) => () => (i, o) => {
    [o.o_go, o.o_data] = [Number(i.a_go && (!strips || i.a_data & TAIL) ? 1 : 0), i.a_data];
  };
  const chip = chipOf(BUFFER, {}, 'credit', { a: { credits: 4 }, o: { credits: 4 } });
  const [packet, checked] = [inject([1, TAIL]), { expect: { node, pins: { o_go: 0 } } }];
  const late = [{ run: 10 }, { stall: { node, port: 'eject', cycles: 5 } }];
  expect(await verdictOn(chip, miser(false), [packet, ...late, IDLE, checked])).toMatch(
    /not returned 2 credits/,
  );
  expect(await verdictOn(chip, miser(true), [packet, IDLE, checked])).toMatch(/not returned 2 credits/);
});

test('a flit that a board takes during a reset is noted', async () => {
  const reset = (level: number) => ({ drive: { node, pins: { reset: level } } });
  const steps = [{ run: 2 }, inject([TAIL]), reset(1), { run: 1 }, reset(0), IDLE, ejected([])];
  expect(await verdictOn(chipOf(BUFFER, PROMISES), merge(), steps)).toMatch(
    /took while it was held in reset/,
  );
});

test("a drain's own flit does not fail a design that checks a bit which no field names", async () => {
  const PARITY = 1 << 18;
  const checking = () => {
    const step = merge()();
    return (i, o) => {
      if (i.a_go && o.a_back && !(i.a_data & PARITY)) o.wrong = 1;
      step(i, o);
    };
  };
  const chip = chipOf(BUFFER, { ...PROMISES, error: 'wrong' });
  chip.pins.push({ name: 'wrong', direction: 'out', width: 1 });
  const flits = [PARITY | 1, PARITY | 2];
  expect(await verdictOn(chip, checking, [inject(flits), IDLE, ejected(flits)])).toMatch(
    /^inconclusive: .*make up a flit/,
  );
});

test('an input whose crossbar port is held by a packet for a stalled output is not starved', async () => {
  const FAR = 1 << 20;
  /** A queue at each input for each output, and a round-robin arbiter at each output. */
  const router = () => {
    const queues = ['a', 'b'].map(() => ({ o: [], c: [] }));
    const [owner, last] = [
      { o: -1, c: -1 },
      { o: -1, c: -1 },
    ];
    return (i, o) => {
      ['a', 'b'].forEach((name, k) => {
        const flit = i[`${name}_data`];
        if (i[`${name}_go`] && o[`${name}_back`]) queues[k][flit & FAR ? 'c' : 'o'].push(flit);
        o[`${name}_back`] = Number(queues[k].o.length + queues[k].c.length < 8);
      });
      for (const out of ['o', 'c']) {
        if (i[`${out}_back`]) o[`${out}_go`] = 0;
        if (o[`${out}_go`]) continue;
        const asking = [0, 1].filter((k) => queues[k][out].length > 0 && owner.o !== k && owner.c !== k);
        if (owner[out] < 0 && asking.length > 0)
          last[out] = owner[out] = asking.find((k) => k > last[out]) ?? asking[0];
        const flit = queues[owner[out]]?.[out].shift();
        if (flit === undefined) continue;
        [o[`${out}_data`], o[`${out}_go`]] = [flit, 1];
        if (flit & TAIL) owner[out] = -1;
      }
    };
  };
  const rivals = [
    ...times(12, (k) => 0x100 + k + (k === 11 ? TAIL : 0)),
    ...times(120, (k) => TAIL | (0x200 + k)),
  ];
  const far = times(6, (k) => FAR | k | (k === 5 ? TAIL : 0));
  const steps = [
    { stall: { node, port: 'x+', cycles: 300 } },
    ...[{ run: 2 }, inject(rivals, 'x+'), { run: 3 }, inject([TAIL | 1, ...far]), IDLE],
    { expect: { node, port: 'x+', flits: far } },
  ];
  expect(await verdictOn(chipOf(LINE, PROMISES), router, steps)).toMatch(
    /^passed: a packet that was passed over/,
  );
});

test('an arbiter is not blamed for a packet that waits to go the long way, if chip.yaml has no `routing`', async () => {
  const BY_LINK = 0x8000;
  /** A FIFO for each of the inputs a and b. A packet that is marked so leaves by x+, though it has arrived. */
  const router = () => {
    const queues: Record<string, number[]> = { a: [], b: [] };
    return (i, o) => {
      for (const out of 'oc') if (i[`${out}_back`]) o[`${out}_go`] = 0;
      for (const [name, queue] of Object.entries(queues)) {
        if (i[`${name}_go`] && o[`${name}_back`]) queue.push(i[`${name}_data`]);
        const out = queue[0] & BY_LINK ? 'c' : 'o';
        if (queue.length > 0 && !o[`${out}_go`]) [o[`${out}_data`], o[`${out}_go`]] = [queue.shift(), 1];
        o[`${name}_back`] = Number(queue.length < 4);
      }
    };
  };
  // The packets of a want eject alone, and those of b the link alone, so they never meet at an arbiter.
  const far = [TAIL | BY_LINK];
  const steps = [
    { stall: { node, port: 'x+', cycles: 300 } },
    ...[{ run: 2 }, inject(far, 'x+'), { run: 10 }, inject(times(100, (k) => TAIL | k)), IDLE],
    { expect: { node, port: 'x+', flits: far } },
  ];
  const network = { size: [2], alone: node };
  expect(await verdictOn(chipOf(LINE, { arbitration: 'round-robin' }), router, steps, network)).toMatch(
    /^passed: a packet that was passed over/,
  );
});
