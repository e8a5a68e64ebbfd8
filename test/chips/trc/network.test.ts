import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Emulator } from '../../../src/core/emulator.js';
import { createNetwork, type Vector } from '../../../src/index.js';
import { observe, totalsOf } from '../../papers/figure.js';
import { randomTraffic, randomWalk, ringOf } from '../../papers/trc.js';
import { resultOf, vectorOf } from '../../support/runs.js';
import { drive, flits, IDLE, pins, received, send, torus, trcVector } from './support.js';

const failureOf = async (vector: Vector) => (await resultOf(vector)).failure;
const passes = async (vector: Vector) => expect(await resultOf(vector)).toMatchObject({ status: 'passed' });

describe('routing', () => {
  test('one packet round a corner', () =>
    passes(
      trcVector(
        [4, 4],
        [
          send([0, 0], [2, 1], [0x11, 0x22]),
          IDLE,
          received([2, 1], [0x11, 0x22]),
          flits([0, 0], 'x+', [1, 1, 0x11, 0x22, 0]),
          flits([2, 0], 'y+', [0, 0x11, 0x22, 0]),
        ],
      ),
    ));

  test('a lone packet has the header, VC and latency of the page on every hop, in any number of dimensions', async () => {
    const dimension = fc
      .integer({ min: 1, max: 4 })
      .chain((k) => fc.tuple(fc.constant(k), fc.nat(k - 1), fc.nat(k - 1)));
    const dimensions = fc.array(dimension, { minLength: 1, maxLength: 5 });
    const bytes = fc.array(fc.integer({ min: 1, max: 255 }), { maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(dimensions, bytes, async (axes, data) => {
        const [size, from, to] = [0, 1, 2].map((i) => axes.map((axis) => axis[i]));
        const chips = Math.ceil(size.length / 2);
        const address = axes.map(([k, a, b]) => (b - a + k) % k).concat(size.length % 2 ? [0] : []);
        const at = [...from];
        const hops = [];
        for (const [d, k] of size.entries()) {
          for (let hop = 0; hop < address[d]; hop++, at[d] = (at[d] + 1) % k) {
            const packet = [address[d] - hop - 1, ...address.slice(d + 1), ...data, 0];
            hops.push(flits([...at], `${'xyzwv'[d]}+`, packet, { vc: from[d] + hop >= k ? 0 : 1 }));
          }
        }
        const latency = 2 * (hops.length + address.length + data.length + 1) + 1 + 2 * (chips - 1);
        const timed = { expect: { node: to, latency } };
        await passes(
          trcVector(size, [{ run: 2 }, send(from, to, data), IDLE, received(to, data), timed, ...hops]),
        );
      }),
      { numRuns: 30 },
    );
  });

  test('a blocked VC does not block the other, and a stall lets nothing cross', async () => {
    for (const vc of [0, 1]) {
      const packets = [
        [0, 0, 0xa0, 0],
        [0, 0, 0xa1, 0],
      ];
      await passes(
        trcVector(
          [3],
          [
            { stall: { node: [0], port: 'x+', vc, cycles: 100 } },
            send([2], [1], [0xa0]),
            send([0], [1], [0xa1]),
            { run: 100 },
            flits([0], 'x+', [], { vc }),
            flits([0], 'x+', packets[1 - vc], { vc: 1 - vc }),
            IDLE,
            flits([0], 'x+', packets[vc], { vc }),
          ],
        ),
      );
    }
  });

  test.each(['inject', 'eject'])('`run: idle` waits out a stall of %s', (port) =>
    passes(
      trcVector(
        [1],
        [
          { stall: { node: [0], port, cycles: 300 } },
          send([0], [0], [7]),
          { run: 50 },
          flits([0], port, []),
          IDLE,
          received([0], [7]),
        ],
      ),
    ),
  );

  test('two VCs that are let go together take turns on the data lines', async () => {
    const stall = { stall: { node: [0], port: 'x+', cycles: 20 } };
    const steps = [stall, send([3], [1], [0xa0]), send([0], [2], [0xa1]), IDLE];
    const { on } = await observe(trcVector([4], [...steps, received([1], [0xa0]), received([2], [0xa1])]));
    expect([0, 1].map((vc) => on(`0 x+ vc ${vc}`)[0].tick)).toEqual([20, 21]);
  });

  test('an output serves its inputs in turn', async () => {
    const senders = [
      [0, 1],
      [1, 0],
      [1, 1],
    ];
    const sends = senders.flatMap((from, i) => [1, 2].map((n) => send(from, [1, 1], [i + 1, n, 9, 9])));
    const { deliveries } = await observe(trcVector([3, 3], [...sends, IDLE, received([0, 0])]));
    // The local packet is first by a hop; then the turn goes x, y, processor.
    expect(deliveries.map(({ payload }) => payload[0])).toEqual([3, 1, 2, 3, 1, 2]);
  });
});

describe('boot', () => {
  test('the lines are high, then low, and then the router is ready', () =>
    passes(
      trcVector(
        [1, 1],
        [
          pins([0, 0], { xout_req: 3, yin_ack: 3, eject_req: 1, inject_ack: 1, ready: 0 }),
          { run: 1 },
          pins([0, 0], { xout_req: 0, yin_ack: 0, eject_req: 0, inject_ack: 0, ready: 0 }),
          { run: 1 },
          pins([0, 0], { ready: 1 }),
        ],
      ),
    ));

  // 0 never boots, so 1 waits, though the packets go nowhere near 0. Node 2 is ready, and sends to 3, which is not.
  const held = [drive([0], { reset: 1 }), send([1], [2], [5]), send([2], [3], [6])];

  test('a router waits for a neighbour that is not ready, and keeps a flit that comes meanwhile', () =>
    passes(
      trcVector(
        [4],
        [
          ...held,
          { run: 50 },
          ...[0, 1, 0].map((ready, i) => pins([i + 1], { ready })),
          flits([1], 'x+', []),
          flits([2], 'x+', [0]),
          drive([0], { reset: 'release' }),
          IDLE,
          received([2], [5]),
          received([3], [6]),
        ],
      ),
    ));

  test('a neighbour that never boots is reported by its line', async () => {
    const failure = await failureOf(trcVector([4], [...held, IDLE, received([2])]));
    expect(failure?.kind).toBe('blocked');
    expect(failure?.details.at(-1)).toMatch(/1 has not booted: bit 0 of xin_req has not been low/);
  });

  test('a reset of every node in mid-run shows no flit, and the network works afterwards', () => {
    const reset = (value: unknown) => [0, 1].map((x) => drive([x], { reset: value }));
    const trip = (byte: number) => [send([0], [1], [byte, byte]), IDLE];
    const both = flits([0], 'x+', [0, 0, 1, 1, 0, 0, 0, 2, 2, 0]);
    return passes(
      trcVector([2], [...trip(1), ...reset(1), { run: 1 }, ...reset('release'), ...trip(2), both]),
    );
  });
});

describe('loop-back', () => {
  const looped = (steps: object[]) => vectorOf(torus([1, 1], { loopback: true }), steps);

  test('`offset` takes a packet round both VCs of both ports', () =>
    passes(
      looped([
        send([0, 0], [0, 0], [9], [2, 2]),
        IDLE,
        flits([0, 0], 'x+', [1, 2, 9, 0], { vc: 1 }),
        flits([0, 0], 'x+', [0, 2, 9, 0], { vc: 0 }),
        flits([0, 0], 'y+', [1, 9, 0], { vc: 1 }),
        flits([0, 0], 'y+', [0, 9, 0], { vc: 0 }),
        received([0, 0], [9]),
      ]),
    ));

  test('a third round waits for itself', async () => {
    const failure = await failureOf(looped([send([0, 0], [0, 0], [9], [3, 0]), IDLE, received([0, 0])]));
    expect(failure?.details).toEqual([expect.stringMatching(/^0,0 x\+ vc 0 waits for 0,0 x\+ vc 0/)]);
  });
});

describe('traffic', () => {
  test.each([torus([5]), torus([3, 2, 3]), torus([2, 2, 2, 2, 2]), torus([2, 1], { loopback: true })])(
    'all arrives at saturation in $size',
    async (config) => {
      const { packets } = await totalsOf(createNetwork(config), { load: 0.5, cycles: 200 });
      expect(packets.sent).toBeGreaterThan(10);
      expect(packets.delivered).toBe(packets.sent);
    },
  );

  test("Natvig's random walk", async () => expect(await randomWalk(100)).toBe(100));

  test("Natvig's traffic arrives, and without virtual channels deadlocks on a named ring", async () => {
    expect(await randomTraffic(40, true)).toEqual({ arrived: 640, strays: 0, verdict: undefined });
    expect(ringOf((await randomTraffic(40, false)).verdict)).toBeDefined();
  });

  test("a deadlock on a later chip's ring is named too", async () => {
    const sends = [0, 1, 2].map((z) => send([0, 0, z], [0, 0, (z + 2) % 3], [1 + z, 1, 1]));
    const network = torus([1, 1, 3], { options: { virtualChannels: false } });
    const failure = await failureOf(vectorOf(network, [...sends, IDLE, received([0, 0, 0])]));
    expect(failure?.details.map((line) => line.split(' waits')[0]).sort()).toEqual(
      [0, 1, 2].map((z) => `0,0,${z} z+ vc 1`),
    );
  });

  test.each([[[0]], [[1, 0]], [[0, 0, 0]], [[0, 0, 1, 0, 5]]])(
    'raw flits %j lack a tail, and are reported',
    async (raw) => {
      const steps = [{ inject: { node: [0, 0, 0], flits: raw } }, IDLE, received([0, 0, 0])];
      const failure = await failureOf(trcVector([2, 1, 2], steps));
      expect(failure?.details.at(-1)).toBe('0,0,0 inject waits: its packet has no tail yet');
    },
  );
});

test('the monitor sees a held-up packet', () => {
  const network = createNetwork(torus([2, 1]));
  const emulator = new Emulator(network);
  const [inject, link] = [network.channels(0, 'inject')[0], network.channels(0, 'x+', 1)[0]];
  emulator.stall(link, 100);
  emulator.queue(inject, network.design.steps.inject([1n, 4n, 9n, 0n]));
  for (let i = 0; i < 20; i++) emulator.step();
  expect(emulator.inspect(0)?.filter((buffer) => buffer.flits.length > 0)).toEqual([
    { name: 'inject', capacity: 1, flits: [4n], connection: 'x+ vc 1' },
  ]);
  const blocked = network.lanes.flatMap((_, lane) =>
    network.design.handshake(lane, emulator.pins(0)).blocked ? [lane] : [],
  );
  expect(blocked).toEqual([link, inject]);
});

test.each([
  [{ ...torus([4, 4]), topology: 'mesh' }, [], /run one way/],
  [torus([257]), [], /at most 256/],
  [torus([256, 256, 256]), [], /at most 1048576 nodes/],
  [torus(Array(9).fill(1)), [], /at most 8 dimensions/],
  [torus([2, 2], { options: { cascade: 2 } }), [], /1 chip a node/],
  [torus([2]), [send([0], [1], [1, 0])], /a zero is its tail/],
  [torus([2]), [send([0], [1], [1], [2])], /leads to 0, not to 1/],
  [torus([2]), [send([0], [1], [1], [1, 0])], /1 number, not 2/],
  [torus([2]), [{ send: { from: [0], to: [[1], [0]], data: [1] } }], /one destination/],
  [torus([2], { loopback: true }), [send([0], [1], [1])], /returns to its sender/],
  [torus([2]), [{ program: { node: [0], text: 'NOP' } }], /no instructions/],
  [torus([2]), [{ write: { node: [0], address: 0, words: [1] } }], /no memory/],
])('%j with %j is refused', (network, steps, reason) => {
  expect(() => vectorOf(network, [...steps, { run: 'deadlock' }])).toThrow(reason);
});
