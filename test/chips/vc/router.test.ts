import { describe, expect, test } from 'vitest';
import { createNetwork } from '../../../src/index.js';
import { totalsOf } from '../../papers/figure.js';
import { emulatorOf, failureOf, IDLE, latencies, mesh, send, torus, watch } from './support.js';

const ticks = (flits: { tick: number }[]) => flits.map(({ tick }) => tick);
const virtual = (fault: string) => ({
  boards: [{ port: 'virtual' }],
  faults: [fault],
  compare: 'packet' as const,
});

describe('timing', () => {
  const sends = [
    send([0, 0], [0, 0], 1),
    send([0, 0], [3, 2], 1),
    send([3, 2], [1, 2], 5),
    send([0, 1], [3, 0], 20),
  ];
  const routers = [1, 6, 3, 5];
  const flits = [1, 1, 5, 20];

  test.each([{}, { queues: 'damq' }, { packets: 'together' }, { vcs: 16 }])(
    'is 5H + L with %j',
    async (options) => {
      expect(await latencies(mesh([4, 3], options), sends)).toEqual(routers.map((h, i) => 5 * h + flits[i]));
    },
  );

  test('a slow link adds its whole cycles, and skew moves a cycle from one direction to the other', async () => {
    const both = [send([0], [7], 2), send([7], [0], 2)];
    expect(await latencies(mesh([8], { delay: 2.2 }), both)).toEqual([56, 56]);
    const skewed = await latencies(mesh([8], { delay: 2, skew: 1 }), both);
    expect(skewed[0] + skewed[1]).toBe(2 * 49 + 7);
  });

  test('a buffer of one flit paces a packet at the credit loop of 6 cycles', async () => {
    const { on } = await watch(mesh([2], { buffer: 1 }), [send([0], [1], 5), IDLE]);
    const times = ticks(on('0 x+ vc 0'));
    expect(times.slice(1).map((time, i) => time - times[i])).toEqual([8, 6, 6, 6]);
  });

  test.each([
    ['mesh', 'uniform', 0.2, 42.2],
    ['mesh', 'transpose', 0.1, 40.3],
    ['torus', 'uniform', 0.2, 35.8],
  ] as const)(
    "on a %s under %s traffic it is within 5%% of BookSim's",
    async (topology, traffic, load, theirs) => {
      const network = createNetwork({ chip: 'vc', topology, size: [8, 8] });
      const { latency } = await totalsOf(network, { traffic, load, cycles: 700 });
      expect(Math.abs((latency.mean + 1) / theirs - 1)).toBeLessThan(0.05);
    },
  );
});

describe('contention', () => {
  // Both heads are on the middle router's inputs in cycle 6.
  const rivals = [send([0], [2], 6), { run: 5 }, send([1], [2], 6), IDLE];
  const order = async (options: object) => {
    const { on } = await watch(mesh([3], options), rivals);
    const flits = [...on('1 x+ vc 0'), ...on('1 x+ vc 1')].sort((a, b) => a.tick - b.tick);
    return flits.map(({ channel }) => channel & 1).join('');
  };

  test('packets take turns on a link, unless they are kept together', async () => {
    expect(await order({})).toBe('010101010101');
    expect(await order({ packets: 'together' })).toBe('000000111111');
  });

  test('a DAMQ lets a packet pass one that is blocked', async () => {
    const stall = { stall: { node: [1], port: 'x+', cycles: 200 } };
    const steps = [stall, send([1], [2], 12), send([0], [2], 2), send([0], [1], 3), IDLE];
    const arrival = async (queues: string) =>
      (await watch(mesh([3], { vcs: 1, queues }), steps)).deliveries.find(({ node }) => node === 1)!.tick;
    expect(await arrival('fifo')).toBeGreaterThan(200);
    expect(await arrival('damq')).toBeLessThan(20);
  });

  test('a stall lets a buffer of flits through, and no more', async () => {
    const steps = [{ stall: { node: [0], port: 'x+', cycles: 90 } }, send([0], [1], 12), IDLE];
    const times = ticks((await watch(mesh([2]), steps)).on('0 x+ vc 0'));
    expect(times).toEqual([6, 7, 8, 9, 10, 11, 12, 13, 93, 94, 95, 96]);
  });

  test('opposing packets share a token-exchange channel, one at a time', async () => {
    const steps = [send([0], [1], 8), send([1], [0], 8), IDLE];
    const overlap = async (channels: string) => {
      const { on, deliveries } = await watch(mesh([2], { channels }), steps);
      expect(deliveries).toHaveLength(2);
      return ticks(on('0 x+ vc 0')).filter((tick) => ticks(on('1 x- vc 0')).includes(tick)).length;
    };
    expect(await overlap('one-way')).toBe(8);
    expect(await overlap('token-exchange')).toBe(0);
  });
});

describe('wiring', () => {
  test('a torus takes VC 1 for a way that wraps round, and breaks ties by parity', async () => {
    const { on } = await watch(torus([6]), [send([4], [0], 2), send([2], [5], 3), send([3], [0], 4), IDLE]);
    expect(['4 x+ vc 1', '5 x+ vc 1', '4 x+ vc 0', '1 x- vc 0'].map((label) => on(label).length)).toEqual([
      2, 2, 3, 4,
    ]);
  });

  test('in loop-back a packet makes a hop in each dimension and returns', async () => {
    const network = { ...mesh([3, 3]), loopback: true };
    const { on, deliveries } = await watch(network, [send([1, 1], [2, 0], 2), IDLE]);
    expect([on('1,1 x+ vc 0')[0].tick, on('1,1 y- vc 0')[0].tick]).toEqual([6, 11]);
    expect(deliveries).toMatchObject([{ node: 4, tick: 17, completes: true }]);
  });

  test.each(['one-way', 'token-exchange'])(
    'raw flits enter and leave at the edges of %s links',
    async (channels) => {
      const flits = [0x200005, ...Array(10).fill(7), 0x100001];
      const { on } = await watch(mesh([2], { channels }), [
        { inject: { node: [0], port: 'x-', flits } },
        IDLE,
      ]);
      expect(on('1 x+ vc 0').map(({ value }) => Number(value))).toEqual(flits);
    },
  );

  test('the monitor sees a blocked packet', () => {
    const emulator = emulatorOf(mesh([2], { vcs: 1, buffer: 2 }));
    const { network } = emulator;
    emulator.stall(network.channels(0, 'x+')[0], 100);
    const job = network.design.steps.send({ from: 0, to: [1], data: [1n, 2n, 3n, 4n], extras: {} });
    emulator.queue(network.channels(0, 'inject')[0], job);
    emulator.run(() => emulator.tick === 50);
    expect(emulator.inspect(0)!.at(-1)).toEqual({
      name: 'inject vc 0',
      capacity: 2,
      flits: [2n, 3n],
      connection: 'x+ vc 0',
    });
  });
});

describe('checks', () => {
  const through = [send([0, 0], [2, 0], 4), IDLE];

  test('a ring without datelines deadlocks, and the report names the ring', async () => {
    const sends = [0, 1, 2, 3, 4].map((x) => send([x], [(x + 2) % 5], 20));
    const failure = await failureOf(torus([5], { vcs: 1, datelines: false }), [...sends, IDLE]);
    expect(failure.kind).toBe('deadlock');
    expect(failure.channels.toSorted()).toEqual(['0 x+', '1 x+', '2 x+', '3 x+', '4 x+']);
    expect(await failureOf(torus([5]), [...sends, IDLE])).toBeUndefined();
  });

  test('a slower router passes', async () => {
    expect(await failureOf(mesh([3, 1]), through, [1, 0], virtual('delay'))).toBeUndefined();
  });

  test.each([
    ['drop-flit:nth=1', /has no head/],
    ['drop-flit:nth=2', /flit 2 of a packet is missing/],
    ['repeat-flit:nth=2,after=20', /has no head/],
  ])('%s is caught', async (fault, summary) => {
    expect((await failureOf(mesh([3, 1]), through, [1, 0], virtual(fault))).summary).toMatch(summary);
  });

  const [HEAD, VALID, CREDIT] = [1 << 21, 1 << 22, 1 << 23];
  test.each([
    ['no credit', { buffer: 1 }, [[VALID | HEAD], [VALID]], /with no credit/],
    ['an extra credit', {}, [[CREDIT]], /owed none/],
    ['a head in mid-packet', {}, [[VALID | HEAD], [VALID | HEAD]], /middle of a packet/],
    ['a VC that does not exist', { vcs: 3 }, [[VALID | HEAD | (3 << 24)]], /does not exist/],
    ['two drivers', { channels: 'token-exchange' }, [[VALID | HEAD, VALID | HEAD]], /both ends/],
  ])('outputs that show %s are a violation', (_, options, cycles, summary) => {
    const emulator = emulatorOf(mesh([2], options));
    for (const [east, west = 0] of cycles) {
      expect(emulator.violation).toBeUndefined();
      emulator.force(0, Int32Array.of(east, 0, 0));
      emulator.force(1, Int32Array.of(0, west, 0));
      emulator.step();
    }
    expect(emulator.violation).toMatchObject({
      node: '0',
      port: 'x+',
      summary: expect.stringMatching(summary),
    });
  });
});
