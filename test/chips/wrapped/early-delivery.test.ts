/** A design may pass a flit on while it is still on offer, so a packet can arrive before it has all crossed `inject`. */
import { filter, map, pipe } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { deframe, frame } from '../../../src/board/protocol/framing.js';
import { decodeRequest } from '../../../src/board/protocol/messages.js';
import { PinServer } from '../../../src/board/virtual/pin-server.js';
import { loadNetwork, loadVector, readPin, runTraffic, TraceReader, writePin } from '../../../src/index.js';
import { PacketTracker } from '../../../src/trace/packets.js';
import { scratch } from '../../support/files.js';
import { collect, resultOf, serve } from '../../support/runs.js';

const TAIL = 1 << 23;
const node = [0];
const WIRES = { 'valid-ready': ['valid', 'ready'], 'two-phase': ['req', 'ack'] };
const CHANNELS = {
  a: ['inject', 'in'],
  o: ['eject', 'out'],
  c: ['x+', 'out'],
  b: ['x+', 'in'],
  e: ['x-', 'out'],
  d: ['x-', 'in'],
};

/** The folder of a line of `size` nodes. Its design lists its channels in the order of `names`. */
function files(
  { names = 'aocbed', protocol = 'valid-ready', size = 1, combinational = false, inject = {} },
  steps: object[] = [],
) {
  const [forward, back] = WIRES[protocol];
  const channels = [...names].map((name) => [name, ...CHANNELS[name]]);
  const chip = {
    ...{
      name: 'own',
      top: 'own',
      files: ['own.v'],
      clock: 'clk',
      combinational,
      routing: 'xy',
      arbitration: 'any',
    },
    pins: channels.flatMap(([name, , direction]) => [
      { name: `${name}_data`, direction, width: 24 },
      { name: `${name}_go`, direction, width: 1 },
      { name: `${name}_back`, direction: direction === 'in' ? 'out' : 'in', width: 1 },
    ]),
    channels: channels.map(([name, port, direction]) => ({
      ...{ port, direction, protocol, data: `${name}_data`, [forward]: `${name}_go`, [back]: `${name}_back` },
      ...(port === 'inject' && inject),
    })),
    fields: { tail: 23, x: [22, 20], data: [15, 0] },
  };
  return scratch({
    'chip.yaml': JSON.stringify(chip),
    'net.yaml': JSON.stringify({ chip: 'chip.yaml', topology: 'mesh', size: [size] }),
    'v.yaml': JSON.stringify({ network: 'net.yaml', steps }),
  });
}

/** `logic` sets the outputs from the inputs: at each clock edge, or at once in a combinational design. */
function boardOf({ design: { router: design } }, logic) {
  const pins = new Int32Array(design.layout.words);
  const outputs = {};
  const evaluate = () => {
    const inputs = [...design.layout.named('in')].map(([name, pin]) => [name, Number(readPin(pin, pins))]);
    logic(Object.fromEntries(inputs), outputs);
    for (const [name, pin] of design.layout.named('out')) writePin(pin, BigInt(outputs[name] ?? 0), pins);
    return true;
  };
  const device = design.wrapped.combinational
    ? { pins, router: { clock: () => true, settle: evaluate } }
    : { pins, router: { clock: evaluate } };
  const server = new PinServer(design, device, { requestRoom: 1024, replyRoom: 256, replySlots: 4 });
  const answers = pipe(
    deframe(),
    map(decodeRequest),
    filter(Boolean),
    map((request) => frame(server.answer(request))),
  );
  return [{ port: serve(answers).path }];
}

/** It passes an offer on as the flits that `copies` gives, and takes it `delay` cycles later. */
function lateReady({ delay = 5, to = 'o', copies = (flit: number) => [flit] } = {}) {
  const queue: number[] = [];
  let wait: number | undefined;
  return (i, o) => {
    if (o[`${to}_go`] && i[`${to}_back`]) queue.shift();
    if (o.a_back) wait = undefined;
    else if (wait === undefined && i.a_go) {
      queue.push(...copies(i.a_data));
      wait = delay;
    } else if (wait && queue.length === 0) wait--;
    Object.assign(o, {
      a_back: Number(wait === 0),
      [`${to}_go`]: Number(queue.length > 0),
      [`${to}_data`]: queue[0],
    });
  };
}

const PAYLOADS = [[1], [2, 3, 4], [5], [5]];

/** The verdict on sending these payloads from the board's node to the last, and the strays that the account alone finds. */
async function outcome(design, logic, payloads = PAYLOADS) {
  const to = [(design.size ?? 1) - 1];
  const sends = payloads.map((data) => ({ send: { from: node, to, data } }));
  const path = files(design, [...sends, { run: 'idle' }, { expect: { node: to, received: payloads } }]);
  const vector = loadVector(path('v.yaml'));
  const { status } = await resultOf(vector, {
    boards: boardOf(vector.network, logic),
    trace: path('run.trace'),
  });
  const reader = new TraceReader(path('run.trace'));
  const tracker = new PacketTracker(reader.network);
  const deliveries = [...reader.batches()].flatMap((batch) => tracker.accept(batch));
  reader.close();
  return { status, strays: deliveries.filter(({ stray }) => stray).map(({ payload }) => payload) };
}

const SOUND = { status: 'passed', strays: [] };

describe.each(['aocbed', 'oacbed'])('with the channels in the order %s', (names) => {
  test('a design that raises ready after it has passed a flit on passes', async () => {
    expect(await outcome({ names }, lateReady())).toEqual(SOUND);
  });

  test('a combinational pass-through passes', async () => {
    const wire = (i, o) => Object.assign(o, { o_go: i.a_go, o_data: i.a_data, a_back: i.o_back });
    expect(await outcome({ names, combinational: true }, wire)).toEqual(SOUND);
  });

  test('a combinational design that changes a flit fails', async () => {
    const wire = (i, o) => Object.assign(o, { o_go: i.a_go, o_data: i.a_data ^ 8, a_back: i.o_back });
    expect(await outcome({ names, combinational: true }, wire)).toEqual({ status: 'failed', strays: [[9]] });
  });

  // One of these delays makes the copy leave in the very tick in which the flit crosses.
  test.each([1, 2, 3])(
    'a copy that leaves %i cycles after the packet fails, wherever ready falls',
    async (gap) => {
      let tick: number | undefined;
      const twice = (i, o) => {
        if (i.a_go) tick ??= 0;
        if (tick === undefined) return;
        Object.assign(o, {
          o_go: Number(tick === 0 || tick === gap),
          o_data: TAIL | 1,
          a_back: Number(tick === 2),
        });
        tick++;
      };
      expect(await outcome({ names }, twice, [[1]])).toEqual({ status: 'failed', strays: [[1]] });
    },
  );
});

test('an offer is read through inverted wires', async () => {
  const plain = lateReady();
  const inverting = (i, o) => plain({ ...i, a_data: i.a_data ^ 0xff }, o);
  expect(await outcome({ inject: { data: ['a_data[23:8]', '!a_data[7:0]'] } }, inverting)).toEqual(SOUND);
});

test('a packet may reach another node before it has crossed', async () => {
  expect(await outcome({ size: 2 }, lateReady({ to: 'c', delay: 12 }))).toEqual(SOUND);
});

test('a two-phase design may acknowledge after it has passed a flit on', async () => {
  const late = (i, o) => Object.assign(o, { o_go: i.a_go, o_data: i.a_data, a_back: i.o_back });
  expect(await outcome({ protocol: 'two-phase' }, late)).toEqual(SOUND);
});

test('a packet that is invented while another is on offer fails', async () => {
  const inventing = lateReady({ copies: (flit) => [TAIL | 9, flit] });
  expect(await outcome({}, inventing)).toEqual({ status: 'failed', strays: [[9]] });
});

test('a packet that ends at a flit on offer which is not its last fails', async () => {
  const cutting = lateReady({ copies: (flit) => [TAIL | flit] });
  expect(await outcome({}, cutting, [[2, 3]])).toEqual({ status: 'failed', strays: [[2]] });
});

test('a design that passes a packet on and never takes it fails', async () => {
  expect(await outcome({}, lateReady({ delay: Infinity }), [[1]])).toEqual({ status: 'failed', strays: [] });
});

test.each([1, 3])(
  'in traffic, each early packet of %i flits is delivered once, with the tick of its creation',
  async (length) => {
    const network = loadNetwork(files({})('net.yaml'));
    const boards = boardOf(network, lateReady());
    const { batches, error } = await collect(runTraffic(network, { load: 0.3, length, cycles: 60, boards }));
    const created = batches.flatMap(({ start, births }) =>
      Array.from({ length: births.length / 3 }, (_, i) => start + births[3 * i] - births[3 * i + 2]),
    );
    expect(error).toBeUndefined();
    expect(created.length).toBeGreaterThan(2);
    expect(
      batches.flatMap(({ deliveries }) => deliveries).map(({ sent }) => [sent?.created, sent?.length]),
    ).toEqual(created.map((tick) => [tick, length]));
  },
);
