import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Plan } from '../../../src/chips/t3e/options.js';
import { NO_ROUTE, RouteGenerator } from '../../../src/chips/t3e/routes.js';
import { optimisedTable } from '../../../src/chips/t3e/vc-tables.js';
import { findCycle } from '../../../src/core/deadlock.js';
import { loadNetwork, runTraffic } from '../../../src/index.js';
import { collect, resultOf } from '../../support/runs.js';
import { configOf, IDLE, program, t3eVector } from './support.js';

/** The hops of a route as `[node, port, vc]`, and where it ends, by the table of docs/t3e.md. */
function walk({ topology, vcTables }: Plan, from: number, route: number) {
  const hops: number[][] = [];
  let node = from;
  const hop = (port: number, vc: number) => {
    hops.push([node, port, vc]);
    node = topology.neighbour(node, port);
  };
  if ((route >> 20) & 7) hop(((route >> 20) & 7) - 1, 0);
  const target = [route & 15, (route >> 4) & 255, (route >> 12) & 15];
  for (const port of [0, 2, 4, 1, 3, 5]) {
    const d = port >> 1;
    while (((route >> (16 + d)) & 1) === (port & 1) && topology.coordinate(node, d) !== target[d]) {
      const [here, last] = [topology.coordinate(node, d), hops.at(-1)];
      hop(
        port,
        last?.[1] === port ? last[2] | Number(here === 0) : (vcTables[port][here] >> (target[d] % 8)) & 1,
      );
    }
  }
  if (route & (1 << 23)) hop(5, 0);
  return { hops, end: node };
}

test('routes round any dead links arrive, avoid them, and leave no cycle of dependencies', () => {
  const size = fc.tuple(
    fc.integer({ min: 1, max: 4 }),
    fc.constantFrom(2, 3, 5),
    fc.integer({ min: 1, max: 3 }),
  );
  let detours = 0;
  fc.assert(
    fc.property(size, fc.array(fc.tuple(fc.nat(), fc.nat(5)), { maxLength: 12 }), (size, cuts) => {
      const plan = new Plan(configOf(size));
      const { topology } = plan;
      const dead = new Uint8Array(topology.nodes);
      for (const [draw, port] of cuts) {
        dead[draw % dead.length] |= 1 << port;
        dead[topology.neighbour(draw % dead.length, port)] |= 1 << (port ^ 1);
      }
      const generator = new RouteGenerator(plan, dead);
      const next = new Map<number, Set<number>>();
      const wrong = [];
      for (let pair = 0; pair < dead.length ** 2; pair++) {
        const [from, to] = [Math.floor(pair / dead.length), pair % dead.length];
        const route = generator.find(from, to);
        // One cut leaves every ring whole one way round.
        if (route === NO_ROUTE && cuts.length > 1) continue;
        const { hops, end } = walk(plan, from, route === NO_ROUTE ? 0 : route);
        if (route === NO_ROUTE || end !== to || hops.some(([node, port]) => (dead[node] >> port) & 1))
          wrong.push(pair);
        if (route & 0xf00000) detours++;
        const channels = hops.map(([node, port, vc]) => node * 12 + port * 2 + vc);
        channels
          .slice(1)
          .forEach((to, i) => next.set(channels[i], (next.get(channels[i]) ?? new Set()).add(to)));
      }
      expect(wrong).toEqual([]);
      expect(
        findCycle([...next].map(([channel, on]) => ({ channel, node: 0, on: [...on], reason: '' }))),
      ).toBeUndefined();
    }),
    { numRuns: 20 },
  );
  expect(detours).toBeGreaterThan(0);
});

test.each([3, 4, 7, 8, 12, 16])(
  'no shortest route round a ring of %i crosses the dateline on VC 1',
  (size) => {
    for (const step of [1, -1]) {
      const onVc1 = (from: number, hops: number) =>
        (optimisedTable(size, step)[from] >> (((from + step * hops + size) % size) % 8)) & 1;
      const unsafe = [];
      for (let from = 1; from < size; from++) {
        const farthest = Math.floor((size - (from % 2 === (step > 0 ? 0 : 1) ? 0 : 1)) / 2);
        for (let hops = (step > 0 ? size - from : from) + 1; hops <= farthest; hops++)
          if (onVc1(from, hops)) unsafe.push([from, hops]);
      }
      expect(unsafe).toEqual([]);
    }
  },
);

test.each(['partial-plane', 'degraded'])(
  'the %s example carries traffic between all live nodes',
  async (name) => {
    const network = loadNetwork(`fixtures/networks/t3e-${name}.yaml`);
    const { error, batches } = await collect(runTraffic(network, { load: 0.2, cycles: 150 }));
    expect(error).toBeUndefined();
    expect(batches.flatMap(({ deliveries }) => deliveries).length).toBeGreaterThan(100);
  },
);

const putTo = (to: number, receiver = to) => [
  { send: { from: [0], to: [to], data: [1] } },
  IDLE,
  { expect: { node: [receiver], received: [[1]] } },
];

test.each([
  [{ deadNodes: [[1], [3]] }, 'no route from 0 to 2: dead links block'],
  [
    { deadLinks: ['x+', 'x-'].map((port) => ({ node: [2], port })) },
    'no route from 0 to 2: dead links block',
  ],
  [{ deadNodes: [[1]], rename: [[[1], [2]]] }, 'no route from 0 to 1: 1 is dead'],
])('with %j, a send is refused as its vector is loaded', (options, reason) => {
  expect(() => t3eVector([4], putTo(2), options)).toThrow(new RegExp(`:1: .*${reason}`));
});

test('a send is refused if only its response has no route', () => {
  const deadLinks = [
    { node: [0, 2], port: 'x+' },
    { node: [0, 2], port: 'y+' },
    { node: [1, 0], port: 'y+' },
  ];
  const steps = [{ send: { from: [1, 0], to: [0, 2], data: [1] } }];
  expect(() => t3eVector([3, 3], steps, { deadLinks })).toThrow(
    'the response cannot return, since there is no route from 0,2 to 1,0',
  );
});

test('a send to the number of a dead node is taken once a program may have renamed it', async () => {
  const steps = [program([0], 'RENAME 1 3'), { run: 3 }, ...putTo(1, 3)];
  expect(await resultOf(t3eVector([4], steps, { deadNodes: [[1]] }))).toMatchObject({ status: 'passed' });
});

test('a pair that a program leaves no route is an error of the input, with its place', async () => {
  const steps = [program([0], 'KILL 1', 'KILL 3', 'REROUTE'), { run: 5 }, ...putTo(2)];
  await expect(resultOf(t3eVector([4], steps))).rejects.toMatchObject({
    name: 'InputError',
    reason: expect.stringContaining('no route from 0 to 2'),
    place: { line: 1 },
  });
});

test('a hot spare takes over from a node that a vector kills', async () => {
  const steps = [
    program([0, 0], 'KILL 1,0', 'REROUTE', 'RENAME 1,0 2,2'),
    { run: 3 },
    { write: { node: [2, 2], address: 0x100, words: [7] } },
    { send: { from: [0, 0], to: [1, 0], kind: 'get', data: [] } },
    { send: { from: [2, 2], to: [0, 0], kind: 'get', data: [] } },
    IDLE,
    { expect: { node: [0, 0], received: [[7]] } },
    { expect: { node: [2, 2], received: [[0]] } },
  ];
  expect(await resultOf(t3eVector([3, 3], steps))).toMatchObject({ status: 'passed' });
});

test('beyond 544 nodes, renaming moves groups of four', async () => {
  const steps = [
    { send: { from: [0, 0, 0], to: [6, 0, 0], data: [9] } },
    IDLE,
    { expect: { node: [2, 1, 0], received: [[9]] } },
  ];
  const options = { rename: [['5,0,0', '0,1,0']], vcTable: 'time-of-crossing' };
  expect(await resultOf(t3eVector([8, 9, 8], steps, options))).toMatchObject({ status: 'passed' });
});
