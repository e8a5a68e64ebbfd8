import { annealRing } from '../../src/chips/t3e/vc-tables.js';
import { EIGHT, IDLE, program, t3eNetwork, t3eVector } from '../chips/t3e/support.js';
import { exact, observe, totalsOf, type Figure, type Paper } from './figure.js';

const range = (length: number) => [...Array(length).keys()];
const mean = (values: number[]) => values.reduce((a, b) => a + b, 0) / values.length;
/** A vector must expect something. */
const END = [IDLE, { expect: { node: [0, 0, 0], address: 0, words: [0] } }];

/** Ring, subring, then the average and the worst balance for time of crossing, the T3E's tables and full tables. */
const TABLE_1 = [
  [4, 4, 1, 1, 0, 0, 0, 0],
  [8, 8, 0.813, 1, 0.031, 0.25, 0.031, 0.25],
  [8, 4, 0.625, 1, 0.125, 0.25, 0.125, 0.25],
  [16, 16, 0.813, 1, 0.137, 0.563, 0.133, 0.563],
  [16, 8, 0.656, 1, 0.063, 0.313, 0.063, 0.313],
  [16, 4, 0.625, 1, 0.125, 0.25, 0.125, 0.25],
  [32, 32, 0.807, 1, 0.22, 0.875, 0.173, 0.797],
  [32, 16, 0.664, 1, 0.246, 0.609, 0.062, 0.25],
  [32, 8, 0.656, 1, 0.488, 1, 0.031, 0.063],
  [32, 4, 0.625, 1, 0.594, 1, 0.125, 0.25],
];

/** The routes of the one-way ring that goes +. A half-way tie takes it from an even node. */
const pairsOf = (ring: number, subring: number) =>
  range(ring).flatMap((from) =>
    range(subring)
      .map((i) => [from, from - (from % subring) + i])
      .filter(([, to]) => to !== from && 2 * ((to - from + ring) % ring) + (from % 2) <= ring),
  );

/** Section 4's average and worst balance, from each link's load on VC 0 and on VC 1. */
function balance(links: number[][]) {
  const most = Math.max(...links.map(([a, b]) => a + b));
  const balances = links.map(([a, b]) => Math.abs(a - b) / most);
  return [mean(balances), Math.max(...balances)];
}

async function measuredBalance(ring: number, subring: number, vcTable: string) {
  const sends = pairsOf(ring, subring).map(([from, to]) => ({
    send: { from: [0, from, 0], to: [0, to, 0], kind: 'get', data: [], ordered: true },
  }));
  const { on } = await observe(t3eVector([1, ring, 1], [...sends, ...END], { vcTable }));
  return balance(range(ring).map((y) => [0, 1].map((vc) => on(`0,${y},0 y+ vc ${vc}`).length)));
}

/** No router has a full table, so its routes are walked here. */
function fullTableBalance(ring: number, subring: number, table: readonly number[]) {
  const links = range(ring).map(() => [0, 0]);
  for (const [from, to] of pairsOf(ring, subring)) {
    let vc = (table[from] >> to) & 1;
    for (let at = from; at !== to; at = (at + 1) % ring) {
      if (at === 0 && at !== from) vc = 1;
      links[at][vc]++;
    }
  }
  return balance(links);
}

const ANNEALING_GAP =
  "The paper does not give its annealer's cost function. Ours sums the squares of every link's balance over the " +
  'ring and its subrings with equal weights, and so trades one subring size against another differently. An ' +
  "annealed figure agrees if its average is no more than 0.01 above the paper's. Full tables fit no router, so " +
  'their routes are counted without a run. Table 1 is that of the + links; half-way ties load the − links a ' +
  'little differently.';

async function table1() {
  const show = (values: number[]) => values.map((value) => value.toFixed(3)).join(', ');
  const fullTables = new Map([4, 8, 16, 32].map((ring) => [ring, annealRing(ring, 1, ring)]));
  const figures: Figure[] = [];
  for (const [ring, subring, ...paper] of TABLE_1) {
    const what = (column: string) =>
      `Table 1: mean and worst balance of + links, ${subring} of ${ring}, ${column}`;
    const annealed = (column: string, theirs: number[], ours: number[]) => ({
      ...exact(what(column), show(theirs), show(ours)),
      agrees: ours[0] <= theirs[0] + 0.01,
      gap: ANNEALING_GAP,
    });
    const plain = await measuredBalance(ring, subring, 'time-of-crossing');
    figures.push(
      exact(what('time of crossing'), show(paper.slice(0, 2)), show(plain)),
      annealed('optimised', paper.slice(2, 4), await measuredBalance(ring, subring, 'optimised')),
      annealed('full tables', paper.slice(4), fullTableBalance(ring, subring, fullTables.get(ring)!)),
    );
  }
  return figures;
}

async function table2() {
  const send = { from: [0, 0, 0], to: [2, 1, 0], data: [1], ordered: true };
  const { on } = await observe(t3eVector([8, 4, 1], [{ send }, ...END], { vcTable: 'time-of-crossing' }));
  const [inject, first, second, third, eject] = [
    '0,0,0 inject',
    '0,0,0 x+',
    '1,0,0 x+',
    '2,0,0 y+',
    '2,1,0 eject',
  ].map((port) => on(`${port} vc 0`)[0].tick);
  return [
    exact('Table 2: clocks straight through', 3, second - first),
    exact('Table 2: clocks on a turn', 6, third - second),
    exact('Table 2: clocks at the source', 10, first - inject),
    exact('Table 2: clocks at the destination', 10, eject - third),
  ];
}

const MEGAHERTZ = 75;
const PACKETS = 400;
const TABLE_4 = [
  ['get', [], 300, 150],
  ['vector-get', [], 480, 400],
  ['put', [1], 150, 100],
  ['vector-put', EIGHT, 480, 400],
] as const;

/** The payload that reaches one end of a link, in MB/s, over the middle half of a long stream. */
async function bandwidth(kind: string, data: readonly number[], senders: number[]) {
  const sends = senders.flatMap((x) =>
    range(PACKETS).map(() => ({ send: { from: [x, 0, 0], to: [1 - x, 0, 0], kind, data } })),
  );
  const { deliveries } = await observe(t3eVector([2, 1, 1], [...sends, ...END]));
  const arrivals = deliveries.filter(({ node }) => node === deliveries[0].node);
  const [first, last] = [arrivals[PACKETS / 4], arrivals[(3 * PACKETS) / 4]];
  return ((PACKETS / 2) * first.payload.length * 4 * MEGAHERTZ) / (last.tick - first.tick);
}

async function table4() {
  const figures: Figure[] = [];
  for (const [kind, data, ...paper] of TABLE_4) {
    for (const [i, way] of ['one way', 'symmetrical'].entries()) {
      const ours = await bandwidth(kind, data, range(i + 1));
      figures.push({
        ...exact(`Table 4: MB/s of ${kind}s, ${way}, to within 2%`, paper[i], Math.round(ours)),
        agrees: Math.abs(ours / paper[i] - 1) <= 0.02,
      });
    }
  }
  return figures;
}

const BARRIER_GAP =
  "A barrier crosses the network's diameter twice at 3 clocks a hop, and a mean read crosses half of it twice, so " +
  'on the long rings of the largest machine the mean read is faster. Our read also takes no time in memory.';

/** From when all hosts check in until the last hears, against the mean round trip of a get in an empty network. */
async function barrier(size: number[]): Promise<Figure> {
  const network = t3eNetwork(size, { kind: 'get' });
  const { topology, design } = network;
  const nodes = range(topology.nodes).map((node) => topology.coordinates(node));
  const far = size.map((side) => side / 2);
  const done = nodes.map((node) => ({ expect: { node, address: 0x4100, words: [1] } }));
  const { on } = await observe(
    t3eVector(size, [...nodes.map((node) => program(node, 'BAR 0')), IDLE, ...done]),
  );
  // The tree's root is 0,0,0, so the node opposite hears last.
  const cycles = on(`${far.join()} eject vc 5`)[0].tick - design.bootTicks;
  const { latency } = await totalsOf(network, { load: 0.002, cycles: 5e5 / topology.nodes });
  return {
    what: `6: a barrier of ${topology.nodes} nodes against a mean remote read, in clocks`,
    paper: 'less',
    ours: `${cycles} against ${latency.mean.toFixed(1)}`,
    agrees: cycles < latency.mean,
  };
}

async function transpose(): Promise<Figure> {
  const traffic = { traffic: 'transpose', load: 0.8, length: 10, cycles: 2000 };
  const throughput = async (routing: string) =>
    (await totalsOf(t3eNetwork([8, 8], { routing }), traffic)).throughput;
  const [adaptive, deterministic] = [await throughput('adaptive'), await throughput('deterministic')];
  return {
    what: '5: flits a node a cycle on an 8×8 transpose, adaptive against deterministic',
    paper: 'more',
    ours: `${adaptive.toFixed(3)} against ${deterministic.toFixed(3)}`,
    agrees: adaptive > deterministic,
  };
}

export const t3e: Paper = {
  citation: 'Scott and Thorson, The Cray T3E Network: Adaptive Routing in a High Performance 3D Torus',
  figures: async () => [
    ...(await table1()),
    ...(await table2()),
    ...(await table4()),
    await barrier([4, 4, 4]),
    await barrier([8, 8, 8]),
    { ...(await barrier([8, 32, 8])), gap: BARRIER_GAP },
    await transpose(),
  ],
};
