import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Hop } from '../../../src/core/chip.js';
import { findCycle } from '../../../src/core/deadlock.js';
import { Emulator } from '../../../src/core/emulator.js';
import { createNetwork, loadNetwork, type Network } from '../../../src/index.js';
import { totalsOf } from '../../papers/figure.js';
import { IDLE, mesh, send, torus, watch, type Config } from './support.js';

const ADAPTIVE = [
  mesh([4, 4], { routing: 'virtual-network' }),
  torus([5, 4], { routing: 'virtual-network', vcs: 6 }),
  torus([3, 3, 3], { routing: 'virtual-network', vcs: 16 }),
  mesh([4, 4], { routing: 'dimension-reversal' }),
  torus([5, 4], { routing: 'dimension-reversal', vcs: 3, reversals: 2 }),
  mesh([4, 4], { routing: 'star-channel' }),
  torus([5, 4], { routing: 'star-channel', vcs: 3 }),
  mesh([3, 3, 3], { routing: 'planar', vcs: 3 }),
  torus([5, 4], { routing: 'planar', vcs: 6 }),
  torus([3, 3, 3], { routing: 'planar', vcs: 9 }),
  mesh([4, 4], { routing: 'negative-first', vcs: 1 }),
];
const ORDERED = [
  mesh([4, 4], { vcs: 1 }),
  torus([6, 4]),
  torus([5, 4], {
    vcs: 5,
    classes: [
      [3, 2],
      [2, 2],
    ],
  }),
];
const OTHERS = [
  mesh([4, 4], { routing: 'derouting', switching: 'cut-through', patience: 2 }),
  torus([4, 4], { routing: 'derouting', switching: 'store-and-forward' }),
  torus([4, 4], { switching: 'circuit' }),
  torus([4, 4], { queues: 'damq', packets: 'together' }),
  torus([4, 4], { channels: 'token-exchange', delay: 1.7, skew: 1 }),
  mesh([4, 4], { channels: 'token-exchange', packets: 'together', routing: 'star-channel' }),
  torus([4, 4], { channels: 'token-exchange', outputBuffer: 3, delay: 1.7, skew: 1 }),
  mesh([4, 4], { channels: 'token-exchange', outputBuffer: 2, packets: 'together', switching: 'circuit' }),
  torus([4, 4], { routing: 'up-down' }),
];
const named = (configs: Config[]) =>
  configs.map(
    (config) =>
      [`${config.size.join('×')} ${config.topology} ${JSON.stringify(config.options)}`, config] as const,
  );

describe('saturated', () => {
  test.each(named([...ORDERED, ...ADAPTIVE, ...OTHERS]))('a %s delivers everything', async (_, config) => {
    const network = createNetwork({ ...config, options: { ...config.options, buffer: 4 } });
    const length = 'switching' in config.options ? 4 : 6;
    const { packets } = await totalsOf(network, { load: 2, length, cycles: 50 });
    expect(packets.sent).toBeGreaterThan(200);
    expect(packets.delivered).toBe(packets.sent);
  });

  test('packets of one flit cross a graph from a file', async () => {
    const network = loadNetwork('fixtures/networks/vc-petersen.yaml');
    const { packets } = await totalsOf(network, { load: 1, length: 1, cycles: 40 });
    expect(packets).toEqual({ sent: 400, delivered: 400 });
  });

  test.each(named(OTHERS))('a %s runs the same when no node sleeps, and from a checkpoint', (_, config) => {
    const network = createNetwork(config);
    const [sleeping, awake] = [0, 16].map((kept) => {
      const emulator = new Emulator(network);
      for (let node = 0; node < kept; node++) emulator.keepAwake(node);
      for (let from = 0; from < 16; from += 2) {
        const job = network.design.steps.send({
          from,
          to: [5, 15 - from, 6].filter((n, i, all) => all.indexOf(n) === i),
          data: [1n, 2n, 3n],
          extras: {},
        });
        emulator.queue(network.channels(from, 'inject')[0], job);
      }
      emulator.stall(network.channels(5, 'eject')[0], 70);
      emulator.run(() => emulator.tick === 30);
      const checkpoint = emulator.checkpoint();
      if (kept > 0) emulator.run(() => emulator.tick === 60);
      emulator.restore(checkpoint);
      return emulator.run(() => emulator.tick === 150).flits.join();
    });
    expect(sleeping.length).toBeGreaterThan(100);
    expect(sleeping).toBe(awake);
  });
});

/** Follows every route. Returns the longest detour, and whether Duato's extended graph has a cycle. */
function explore(network: Network) {
  const { topology, design } = network;
  const edges = new Map<number, Set<number>>();
  let detour = 0;
  for (let to = 0; to < topology.nodes; to++) {
    const seen = new Set<string>();
    const visit = (hop: Hop, escape: number, hopsLeft: number) => {
      if (hop.escape) edges.set(escape, (edges.get(escape) ?? new Set<number>()).add(hop.channel));
      const last = hop.escape ? hop.channel : escape;
      const key = `${hop.channel} ${hop.state} ${last}`;
      if (seen.has(key)) return;
      seen.add(key);
      if (network.laneOf(hop.channel).role === 'eject') {
        if (network.nodeOf(hop.channel) !== to) throw new Error('a route ends at the wrong node');
        detour = Math.max(detour, -hopsLeft - 1);
        return;
      }
      const next = design.routing!.next(hop, to);
      if (!next.some(({ escape }) => escape)) throw new Error('a packet has no escape');
      for (const after of next) visit(after, last, hopsLeft - 1);
    };
    for (let from = 0; from < topology.nodes; from++) {
      const distance = topology.size.reduce((sum, _, d) => sum + Math.abs(topology.offset(from, to, d)), 0);
      visit(design.routing!.first(from, to)[0], -1, distance);
    }
  }
  const waits = [...edges].map(([channel, on]) => ({ channel, node: -1, on: [...on], reason: '' }));
  return { detour, cyclic: findCycle(waits) !== undefined };
}

describe('routing functions', () => {
  test.each(named([...ORDERED, ...ADAPTIVE]))('a %s takes shortest ways, and has no cycle', (_, config) => {
    expect(explore(createNetwork(config))).toEqual({ detour: 0, cyclic: false });
  });

  test('a ring has a cycle without datelines, and so have shortest paths in a graph, but not up-down', () => {
    const graph = (routing: string) => loadNetwork('fixtures/networks/vc-petersen.yaml', { routing });
    const networks = [
      createNetwork(torus([5], { datelines: false })),
      graph('shortest-path'),
      graph('up-down'),
    ];
    expect(networks.map((network) => explore(network).cyclic)).toEqual([true, true, false]);
  });

  test.each([
    'virtual-network',
    'dimension-reversal',
    'star-channel',
    'planar',
    'negative-first',
    'derouting',
  ])('%s goes round a blocked link', async (routing) => {
    const network = mesh([3, 2], { routing, switching: 'cut-through' });
    const stall = { stall: { node: [0, 0], port: 'x+', cycles: 300 } };
    const fillers = [0, 1].map(() => send([0, 0], [1, 0], 8, { vc: 0 }));
    const steps = [stall, ...fillers, { run: 40 }, send([0, 0], [2, 1], 2), IDLE];
    const { deliveries, on } = await watch(network, steps);
    expect(on('0,0 y+ vc 0').length + on('0,0 y+ vc 1').length).toBeGreaterThan(0);
    expect(deliveries.find(({ node }) => node === 5)!.tick).toBeLessThan(100);
  });

  test('a packet that has waited long enough is derouted', async () => {
    const network = mesh([3, 2], { routing: 'derouting', switching: 'cut-through' });
    const stall = { stall: { node: [1, 0], port: 'x+', cycles: 300 } };
    const { deliveries, on } = await watch(network, [
      stall,
      ...[2, 3, 4].map((flits) => send([0, 0], [2, 0], flits)),
      IDLE,
    ]);
    expect(on('1,0 y+ vc 0').length).toBeGreaterThan(0);
    expect(deliveries).toHaveLength(3);
  });
});

describe('multicast', () => {
  const SCHEMES = [
    mesh([4, 4]),
    mesh([4, 4], { multicast: 'tree', switching: 'cut-through', vcs: 1, buffer: 12 }),
    torus([5, 4], { multicast: 'tree', switching: 'cut-through', buffer: 12 }),
    mesh([4, 4], { multicast: 'path', buffer: 2 }),
    torus([5, 4], { multicast: 'path', buffer: 2, vcs: 4, routing: 'dimension-reversal' }),
  ];
  const node = (n: number) => [n % 4, n >> 2];

  test.each(named(SCHEMES))('on a %s a crowd of them all arrive', async (_, config) => {
    const message = fc.tuple(fc.nat(15), fc.uniqueArray(fc.nat(15), { minLength: 1, maxLength: 6 }));
    await fc.assert(
      fc.asyncProperty(fc.array(message, { minLength: 40, maxLength: 40 }), async (messages) => {
        const steps = messages.map(([from, to], i) => ({
          send: { from: node(from), to: to.map(node), data: [i, 1, 2, 3] },
        }));
        const { deliveries } = await watch(config, [...steps, IDLE]);
        const got = deliveries.map(
          ({ node, payload }) =>
            `${node % config.size[0]},${Math.floor(node / config.size[0])} ${payload.join()}`,
        );
        const wanted = steps.flatMap(({ send }) => send.to.map((to) => `${to.join()} ${send.data.join()}`));
        expect(got.sort()).toEqual(wanted.sort());
      }),
      { numRuns: 1 },
    );
  });

  test.each([
    ['unicast', 3 * 3, 2 * 3],
    ['tree', 3 + 2, 2 + 2],
    ['path', 3 + 2, 2 + 2],
  ])('%s puts the flits that it should on a row', async (multicast, first, second) => {
    const network = mesh([4, 2], { multicast, switching: 'cut-through' });
    const { on } = await watch(network, [
      send(
        [0, 0],
        [
          [1, 0],
          [3, 0],
          [2, 0],
        ],
        3,
      ),
      IDLE,
    ]);
    const count = (link: string) => on(`${link} vc 0`).length + on(`${link} vc 1`).length;
    expect([count('0,0 x+'), count('1,0 x+')]).toEqual([first, second]);
  });
});

describe('refusals', () => {
  const ring = ['0 x+ 1 x-', '1 x+ 2 x-'];
  test.each([
    [torus([4, 4], { vcs: 1 }), /needs 2 VCs/],
    [torus([4, 4], { routing: 'virtual-network', vcs: 5 }), /needs 6 VCs/],
    [torus([4, 4], { routing: 'negative-first' }), /needs a mesh/],
    [
      torus([4, 4], {
        classes: [
          [2, 1],
          [1, 1],
        ],
      }),
      /more than the 2 VCs/,
    ],
    [torus([4, 4], { multicast: 'path' }), /besides the VC of path/],
    [mesh([4], { routing: 'planar' }), /2 dimensions/],
    [mesh([4, 4], { routing: 'derouting' }), /block itself/],
    [mesh([4, 4], { routing: 'planar', queues: 'damq' }), /could not adapt/],
    [mesh([4, 4], { multicast: 'tree' }), /branching worms/],
    [mesh([4, 4], { switching: 'cut-through', longest: 9 }), /fit a buffer/],
    [mesh([4, 4], { channels: 'token-exchange', vcs: 9 }), /at most 8 VCs, not 9/],
    [mesh([4, 4], { outputBuffer: 4 }), /only the flits of a token-exchange/],
    [mesh([129, 1]), /128 nodes a side/],
    [mesh([3], { links: ring, routing: 'planar' }), /use up-down/],
    [mesh([4], { links: ring }), /no links lead from 0 to 3/],
    [mesh([3], { links: [...ring, '0 x- 1 x+'] }), /1 x\+ already has a link/],
    [mesh([3], { links: ['0 x+ 1'] }), /expected a node and its port/],
    [mesh([2], { links: ['0 x+ 1 x+'], channels: 'token-exchange' }), /a \+ and a - port/],
  ])('%j', (config, reason) => {
    expect(() => createNetwork(config)).toThrow(reason);
  });

  test('a packet must fit a buffer that has to hold it', () => {
    const { packets, steps } = createNetwork(mesh([2], { switching: 'store-and-forward', buffer: 2 })).design;
    expect(() => packets.length(3)).toThrow(/2 flits here/);
    expect(() => steps.send({ from: 0, to: [1], data: [1n, 2n], extras: {} })).toThrow(/this has 3/);
  });

  test('only the default router has Verilog', () => {
    const router = (options: object) => createNetwork(mesh([2, 2], options)).design.router;
    expect(() => router({ vcs: 4, delay: 2 }).hdl()).toThrow(/not for vcs: 4$/);
  });
});
