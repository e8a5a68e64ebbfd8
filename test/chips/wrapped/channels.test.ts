import fc from 'fast-check';
import { filter, map, pipe } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { deframe, frame } from '../../../src/board/protocol/framing.js';
import { decodeRequest } from '../../../src/board/protocol/messages.js';
import { PinServer } from '../../../src/board/virtual/pin-server.js';
import { wrappedChip } from '../../../src/chips/registry.js';
import { Addresses } from '../../../src/chips/wrapped/addresses.js';
import type { Description } from '../../../src/chips/wrapped/description.js';
import { Fields } from '../../../src/chips/wrapped/fields.js';
import { Interface } from '../../../src/chips/wrapped/interface.js';
import { Packets } from '../../../src/chips/wrapped/packets.js';
import { Emulator } from '../../../src/core/emulator.js';
import { Topology } from '../../../src/core/topology.js';
import {
  createNetwork,
  loadVector,
  readPin,
  resolveChip,
  TraceReader,
  writePin,
} from '../../../src/index.js';
import { planTraffic } from '../../../src/run/traffic-plan.js';
import { flitsOf } from '../../../src/trace/flits.js';
import { PacketTracker } from '../../../src/trace/packets.js';
import { BernoulliSource } from '../../../src/traffic/source.js';
import { scratch } from '../../support/files.js';
import { contentOf, resultOf, serve } from '../../support/runs.js';

const KEYS = {
  'valid-ready': ['valid', 'ready'],
  credit: ['valid', 'credit'],
  'two-phase': ['req', 'ack'],
  'four-phase': ['req', 'ack'],
};

/** A design with these channels, whose pins are NAME_data, NAME_go and NAME_back. */
function description(
  protocol: string,
  channels: [name: string, port: string, direction: string][],
  more = {},
) {
  const [forward, back] = KEYS[protocol];
  const opposite = { in: 'out', out: 'in' };
  return {
    name: 'own',
    top: 'own',
    files: ['own.v'],
    clock: 'clk',
    reset: { pin: 'rst_n', level: 0, ticks: 1 },
    combinational: false,
    pins: [
      { name: 'rst_n', direction: 'in', width: 1 },
      ...channels.flatMap(([name, , direction]) => [
        { name: `${name}_data`, direction, width: 40 },
        { name: `${name}_go`, direction, width: 1 },
        { name: `${name}_back`, direction: opposite[direction], width: 1 },
      ]),
    ],
    channels: channels.map(([name, port, direction]) => ({
      port,
      direction,
      protocol,
      data: `${name}_data`,
      [forward]: `${name}_go`,
      [back]: `${name}_back`,
      ...(protocol === 'credit' && { credits: 1 }),
    })),
    fields: { tail: 39, x: [38, 36], data: [35, 0] },
    ...more,
  };
}

/** One-flit buffers from channel a to channel b, each written from its protocol's rules. `s` is the registers. */
const BUFFERS = {
  'valid-ready': (s, a, b) =>
    s.b_go
      ? b.back && Object.assign(s, { b_go: 0, a_back: 1 })
      : a.go && s.a_back
        ? Object.assign(s, { b_go: 1, b_data: a.data, a_back: 0 })
        : (s.a_back = 1),
  credit(s, a, b) {
    s.a_back = s.b_go;
    s.spent = (s.spent ?? 0) + s.b_go - b.back;
    if (a.go) Object.assign(s, { full: 1, b_data: a.data });
    s.b_go = Number(s.full === 1 && s.spent === 0);
    if (s.b_go) s.full = 0;
  },
  'two-phase': (s, a, b) =>
    s.b_go === b.back &&
    a.go !== s.a_back &&
    Object.assign(s, { b_data: a.data, b_go: s.b_go ^ 1, a_back: a.go }),
  'four-phase'(s, a, b) {
    if (b.back) s.b_go = 0;
    else if (a.go && !s.a_back && !s.b_go) Object.assign(s, { b_data: a.data, b_go: 1, a_back: 1 });
    if (!a.go) s.a_back = 0;
  },
};

/** A board with such a buffer on it. `bug` changes its outputs in a tick after reset. */
function bufferBoard(design, protocol: string, bug?: (outputs, tick: number) => void) {
  const pins = new Int32Array(design.layout.words);
  const [inputs, outputs] = [design.layout.named('in'), design.layout.named('out')];
  const read = (name: string) => readPin(inputs.get(name), pins);
  let [state, tick] = [{}, 0];
  const clock = () => {
    if (read('rst_n') === 0n) [state, tick] = [{ a_back: 0, b_go: 0, b_data: 0n }, -1];
    else
      BUFFERS[protocol](
        state,
        { go: Number(read('a_go')), data: read('a_data') },
        { back: Number(read('b_back')) },
      );
    const shown = { ...state };
    bug?.(shown, ++tick);
    for (const [name, pin] of outputs) writePin(pin, BigInt(shown[name]), pins);
    return true;
  };
  const server = new PinServer(
    design,
    { pins, router: { clock } },
    { requestRoom: 1024, replyRoom: 256, replySlots: 4 },
  );
  return serve(
    pipe(
      deframe(),
      map(decodeRequest),
      filter(Boolean),
      map((request) => frame(server.answer(request))),
    ),
  ).path;
}

const FLITS = ['0xf012345678', '0x1', '0x80deadbeef'];

async function throughBuffer(protocol: string, bug?, options = {}) {
  const node = [0];
  const steps = [
    { stall: { node, port: 'b', cycles: 30 } },
    { inject: { node, port: 'a', flits: FLITS } },
    { run: 25 },
    { expect: { node, port: 'b', flits: protocol === 'credit' ? ['x'] : [] } },
    { run: 'idle' },
    { expect: { node, port: 'b', flits: FLITS } },
  ];
  const path = scratch({
    'chip.yaml': JSON.stringify(
      description(protocol, [
        ['a', 'a', 'in'],
        ['b', 'b', 'out'],
      ]),
    ),
    'v.yaml': JSON.stringify({ network: { chip: 'chip.yaml', topology: 'mesh', size: [1] }, steps }),
  });
  const vector = loadVector(path('v.yaml'));
  const boards = [{ port: bufferBoard(vector.network.design.router, protocol, bug) }];
  return {
    result: await resultOf(vector, { boards, trace: path('run.trace'), ...options }),
    trace: path('run.trace'),
  };
}

test.each([
  ['delivers it passes', undefined, 'passed'],
  ['is never ready for it fails', (outputs) => Object.assign(outputs, { a_back: 0, b_go: 0 }), 'lost'],
])('where a vector ends before its packet arrives, a design that %s', async (_, bug, ending) => {
  const node = [0];
  const steps = [
    { send: { from: node, to: node, data: [1] } },
    { run: 1 },
    { expect: { node, pins: { b_go: 0 } } },
  ];
  const channels: [string, string, string][] = [
    ['a', 'inject', 'in'],
    ['b', 'eject', 'out'],
  ];
  expect(await endingOf(description('valid-ready', channels), steps, bug)).toBe(ending);
});

/** How a lone buffer ends these steps. */
async function endingOf(chip: ReturnType<typeof description>, steps: object[], bug?) {
  const [{ protocol }] = chip.channels;
  const path = scratch({
    'chip.yaml': JSON.stringify(chip),
    'v.yaml': JSON.stringify({ network: { chip: 'chip.yaml', topology: 'mesh', size: [1] }, steps }),
  });
  const vector = loadVector(path('v.yaml'));
  const boards = [{ port: bufferBoard(vector.network.design.router, protocol, bug) }];
  const { status, failure } = await resultOf(vector, { boards });
  return failure?.kind ?? status;
}

test.each([
  ['nothing', 0, 'passed'],
  ['a copy', 1, 'mismatch'],
])('a design that delivers a sent packet, and sends %s off the edge', async (_, copies, ending) => {
  const node = [0];
  const steps = [
    { send: { from: node, to: node, data: [1] } },
    { run: 'idle' },
    { expect: { node, received: [[1]] } },
  ];
  const channels: [string, string, string][] = [
    ['a', 'inject', 'in'],
    ['b', 'eject', 'out'],
    ['c', 'x+', 'out'],
  ];
  const bug = (outputs) => Object.assign(outputs, { c_go: outputs.b_go & copies, c_data: outputs.b_data });
  expect(await endingOf(description('valid-ready', channels), steps, bug)).toBe(ending);
});

test('a stall is waited out while a design holds a flit for which it has no credit', async () => {
  // A stand-in would eject both, and so is no guide to what this design holds.
  const [node, flits] = [[0], ['0x8000000001', '0x8000000002']];
  const steps = [
    { stall: { node, port: 'x+', cycles: 100 } },
    { inject: { node, flits } },
    { run: 'idle' },
    { expect: { node, port: 'x+', flits } },
  ];
  const channels: [string, string, string][] = [
    ['a', 'inject', 'in'],
    ['b', 'x+', 'out'],
    ['c', 'eject', 'out'],
  ];
  const idleEject = (outputs) => Object.assign(outputs, { c_go: 0, c_data: 0 });
  const chip = description('credit', channels);
  chip.channels[2].credits = 4;
  expect(await endingOf(chip, steps, idleEject)).toBe('passed');
});

describe.each(Object.keys(KEYS))('%s channels', (protocol) => {
  test('carry 40-bit flits through a board and wait out a stall, alike in both sync modes', async () => {
    const contents = [];
    for (const sync of ['predict', 'lockstep']) {
      const { result, trace } = await throughBuffer(protocol, undefined, { sync });
      expect(result.failure).toBeUndefined();
      expect(result).toMatchObject({ status: 'passed', boards: [{ flits: 6 }] });
      const reader = new TraceReader(trace);
      contents.push(contentOf(reader.network, reader.batches()));
      reader.close();
    }
    expect(contents[0]).toEqual(contents[1]);
  });

  test.each([
    ['a tail', {}],
    ['a length', { fields: { length: [5, 3], x: [2, 0], data: [39, 0] } }],
    ['a wait after reset', { reset: { pin: 'rst_n', level: 0, ticks: 1, wait: 9 } }],
  ])('join stand-ins that deliver every packet and break no rule, under stalls, with %s', (_, more) => {
    const sides = ['x+', 'x-'].flatMap((port, i) =>
      ['in', 'out'].map((direction) => [`${direction}${i}`, port, direction]),
    );
    const chip = wrappedChip(
      description(protocol, [...sides, ['i', 'inject', 'in'], ['e', 'eject', 'out']], more),
    );
    const network = createNetwork({ chip: 'own', topology: 'mesh', size: [4] }, () => chip);
    const stalls = fc.array(fc.tuple(fc.nat(3), fc.constantFrom('x+', 'x-', 'inject', 'eject'), fc.nat(25)), {
      minLength: 12,
      maxLength: 12,
    });
    fc.assert(
      fc.property(fc.nat(), stalls, (seed, stalls) => {
        const plan = planTraffic(network, { seed, load: 0.2, cycles: 120 });
        const emulator = new Emulator(network, (state) => new BernoulliSource(network, plan, state));
        for (const [node, port, ticks] of stalls) {
          emulator.stall(network.channels(node, port)[0], ticks);
          for (let i = 0; i < 10; i++) emulator.step();
        }
        while (emulator.tick < emulator.quietSince + 40) emulator.step();
        const [tracker, batch] = [new PacketTracker(network), emulator.takeBatch()];
        expect(tracker.accept(batch).filter(({ completes }) => completes)).toHaveLength(
          batch.births.length / 3,
        );
        expect([emulator.violation, emulator.waits(), tracker.outstanding, batch.births.length > 0]).toEqual([
          undefined,
          [],
          false,
          true,
        ]);
      }),
      { numRuns: 4 },
    );
  });
});

test.each([
  ['valid-ready', { b_go: 0 }, 'valid fell before ready rose'],
  ['valid-ready', { b_data: 7n }, 'the data changed while it was on offer'],
  ['credit', { b_go: 1 }, 'sent without a credit'],
  ['credit', { a_back: 1 }, 'a credit came back for no flit', 80],
  ['two-phase', { b_go: 0 }, 'req toggled again before ack'],
  ['two-phase', { b_data: 7n }, 'the data changed'],
  ['two-phase', { a_back: 0 }, 'ack toggled without req', 80],
  ['four-phase', { b_go: 0 }, 'req fell before ack rose'],
  ['four-phase', { a_back: 1 }, 'ack rose without req', 80],
])('on a %s channel, a glitch %o is caught', async (protocol, glitch, rule, when = 15) => {
  const { result } = await throughBuffer(
    protocol,
    (outputs, tick) => tick === when && Object.assign(outputs, glitch),
  );
  expect(result.failure).toMatchObject({
    kind: 'protocol',
    cycle: when,
    node: '0',
    summary: expect.stringContaining(rule),
  });
});

test.each([0, 3])('with reset.wait %i, the first flit is offered in that cycle', (wait) => {
  const reset = { pin: 'rst_n', level: 0, ticks: 1, wait };
  const chip = wrappedChip(description('credit', [['a', 'inject', 'in']], { reset }));
  const network = createNetwork({ chip: 'own', topology: 'mesh', size: [1] }, () => chip);
  const emulator = new Emulator(network);
  emulator.queue(0, network.design.steps.inject([5n]));
  expect(emulator.run(() => emulator.tick === 10).flits[0]).toBe(wait);
});

test('a host gets back every credit that a stall has held, though the pins are idle by then', () => {
  const given = description('credit', [
    ['a', 'inject', 'in'],
    ['b', 'eject', 'out'],
  ]);
  for (const channel of given.channels) channel.credits = 4;
  const network = createNetwork({ chip: 'own', topology: 'mesh', size: [1] }, () => wrappedChip(given));
  const emulator = new Emulator(network);
  const burst = () => emulator.queue(0, network.design.steps.inject([1n, 2n, 3n, 4n]));
  emulator.stall(0, 30);
  burst();
  emulator.run(() => emulator.tick === 60);
  emulator.stall(0, 30);
  burst();
  const entered = flitsOf(
    network,
    emulator.run(() => emulator.tick === 80),
    (channel) => channel === 0,
  );
  expect(entered.map(({ tick }) => tick)).toEqual([60, 61, 62, 63]);
});

/** The packets of a line of four nodes with these fields. */
function packetsWith(fields: Description['fields']) {
  const design = new Interface(description('credit', [['a', 'inject', 'in']]));
  return new Packets(new Addresses(design, new Fields({ fields }, 8), new Topology('mesh', [4])));
}
const TO_LAST = { at: 0, to: 3, vc: 0 };

test('a length counts the flits after the header, whatever they hold', () => {
  const packets = packetsWith({ length: [5, 4], x: [1, 0], data: [7, 0] });
  expect(packets.carrying([0n, 0xffn], TO_LAST)).toEqual([0x23n, 0n, 0xffn]);
  const { complete } = packets.format(false, true, () => 8);
  expect([[0x23], [0x23, 0], [0x23, 0, 0xff], [0x03]].map(complete)).toEqual([false, false, true, true]);
  expect(() => packets.carrying([1n, 2n, 3n, 4n], TO_LAST)).toThrow('at most 3 words');
});

test('a payload that would overwrite the tail bit is refused', () => {
  expect(() => packetsWith({ tail: 7, x: [1, 0], data: [7, 0] }).carrying([0x80n, 0n], TO_LAST)).toThrow(
    'does not overlap',
  );
});

test('a coordinate that does not fit its tied pin is refused', () => {
  const given = description('credit', [['a', 'a', 'in']]);
  given.pins.push({ name: 'here', direction: 'in', width: 1, tie: 'x' });
  const { restingPins } = wrappedChip(given).router({}).wrapped;
  expect(() => restingPins(1, [1])).not.toThrow();
  expect(() => restingPins(2, [2])).toThrow('here is tied to x, and cannot hold 2');
});

test('a design whose Verilog cannot be read never passes without its board', async () => {
  const vector = loadVector('hardware/examples/mesh-router/vectors/corner.yaml');
  const { router } = vector.network.design;
  const hdl = { ...router.hdl(), files: ['absent.v'] };
  router.hdl = () => hdl;
  await expect(resultOf(vector)).rejects.toThrow(
    /cannot be a netlist: absent.v: no such file.*needs a board/,
  );
  await expect(resultOf(vector, { boards: [{ port: 'virtual' }] })).rejects.toThrow('cannot be a netlist');
});

test.each([
  [
    {
      channels: [
        { port: 'a', direction: 'in', protocol: 'credit', data: 'a_data', valid: 'a_go', credit: 'a_back' },
      ],
    },
    'credits is missing',
  ],
  [
    {
      channels: [
        { port: 'a', direction: 'in', protocol: 'two-phase', data: 'a_dat', req: 'a_go', ack: 'a_back' },
      ],
    },
    'did you mean "a_data"?',
  ],
  [
    {
      channels: [
        {
          port: 'a',
          direction: 'in',
          protocol: 'two-phase',
          data: 'a_data[40:1]',
          req: 'a_go',
          ack: 'a_back',
        },
      ],
    },
    'not within a_data[39:0]',
  ],
  [
    {
      channels: [
        { port: 'a', direction: 'in', protocol: 'two-phase', data: 'a_data', req: 'a_back', ack: 'a_go' },
      ],
    },
    'unknown input pin "a_back"',
  ],
  [
    {
      channels: [
        {
          port: 'a',
          direction: 'in',
          protocol: 'two-phase',
          data: 'a_data',
          req: 'a_data[39]',
          ack: 'a_back',
        },
      ],
    },
    'req drives an input bit that data of the channel in at a drives too',
  ],
  [{ fields: { tail: 40 } }, "not within a flit's bits"],
  [{ reset: { pin: 'a_data', level: 0, ticks: 1 } }, 'no one-bit input'],
  [{ clokc: 'clk' }, 'did you mean "clock"?'],
])('a chip.yaml with %j is refused at a line', (change, why) => {
  const file = scratch({
    'chip.yaml': JSON.stringify(description('credit', [['a', 'a', 'in']], change), undefined, 1),
  })('chip.yaml');
  expect(() => resolveChip(file)).toThrow(why);
  expect(() => resolveChip(file)).toThrow(/chip\.yaml:\d+: /);
});

test('a deadlock of the stand-ins on a torus is inconclusive', async () => {
  const channels: [string, string, string][] = [
    ['a', 'inject', 'in'],
    ['b', 'eject', 'out'],
    ['c', 'x+', 'out'],
    ['d', 'x-', 'in'],
    ['e', 'y+', 'out'],
    ['f', 'y-', 'in'],
  ];
  const fields = { tail: 39, x: [38, 37], y: 36, data: [35, 0] };
  // Three long packets close the ring of row 1. The board is in row 0, and delivers its one packet.
  const data = Array.from({ length: 16 }, (_, i) => i);
  const steps = [
    { send: { from: [0, 0], to: [0, 0], data: [1] } },
    ...[0, 1, 2].map((x) => ({ send: { from: [x, 1], to: [(x + 2) % 3, 1], data } })),
    { run: 'idle' },
    { expect: { node: [0, 0], received: [[1]] } },
  ];
  const path = scratch({
    'chip.yaml': JSON.stringify(description('valid-ready', channels, { fields })),
    'v.yaml': JSON.stringify({ network: { chip: 'chip.yaml', topology: 'torus', size: [3, 2] }, steps }),
  });
  const vector = loadVector(path('v.yaml'));
  const idleLinks = (outputs) =>
    Object.assign(outputs, { c_go: 0, c_data: 0, d_back: 1, e_go: 0, e_data: 0, f_back: 1 });
  const port = bufferBoard(vector.network.design.router, 'valid-ready', idleLinks);
  const { status, observed, reason } = await resultOf(vector, { boards: [{ port }] });
  expect(status).toBe('inconclusive');
  expect(observed?.channels?.toSorted()).toEqual(['0,1 x+', '1,1 x+', '2,1 x+']);
  expect(reason).toContain('stand-ins have no virtual channels');
});
