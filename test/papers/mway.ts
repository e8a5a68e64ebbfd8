import { Emulator } from '../../src/core/emulator.js';
import { createNetwork, type Network } from '../../src/index.js';
import { planTraffic } from '../../src/run/traffic-plan.js';
import { ChannelUse } from '../../src/studies/channel-use.js';
import { BernoulliSource } from '../../src/traffic/source.js';
import { vectorOf } from '../support/runs.js';
import { exact, observe, totalsOf, type Figure, type Paper } from './figure.js';

const TORUS = { chip: 'mway', topology: 'torus', size: [8, 8, 8] } as const;
const MESH = { ...TORUS, topology: 'mesh' } as const;
const CUBE = { ...MESH, size: Array<number>(9).fill(2) };
type Shape = typeof TORUS | typeof MESH | typeof CUBE;

/** Figure 3, for processors linked to channels. The diameter is the most channels that a packet from a corner crosses. */
async function properties(topology: 'mesh' | 'torus', k: number, n: number, p: number): Promise<Figure> {
  const config = { chip: 'mway', topology, size: Array<number>(n).fill(k), options: { processors: p } };
  const grid = createNetwork(config).topology;
  const steps = Array.from({ length: grid.hosts }, (_, host) => [
    { send: { from: grid.name(0), to: grid.name(host), data: [host] } },
    { run: 'idle' },
  ]).flat();
  const { deliveries } = await observe(
    vectorOf(config, [...steps, { expect: { node: grid.name(0), received: [[0]] } }]),
  );
  // A header crosses a channel a cycle, and the tail is one behind.
  const diameter = Math.max(...deliveries.map(({ tick, sent }) => ((tick - sent!.created) >> 1) - 1));
  const [routers, longest] =
    topology === 'torus'
      ? [n * k ** n, n * Math.floor(k / 2) + 1]
      : [n * (k - 1) * k ** (n - 1), n * (k - 1) + 1];
  return exact(
    `Figure 3: channels, routers, processors and diameter of a ${grid.describe()}, p = ${p}`,
    [k ** n, routers, p * k ** n, longest].join(', '),
    [grid.points, grid.nodes - grid.firstRouter, deliveries.length, diameter].join(', '),
  );
}

/** Uniform traffic, measured for `cycles` after as many to fill the network. It is not drained. */
function steadyState(network: Network, load: number, cycles: number) {
  const plan = planTraffic(network, { load, cycles: Infinity });
  const emulator = new Emulator(network, (state) => new BernoulliSource(network, plan, state), false);
  const [, use] = [0, 1].map(() => {
    const window = new ChannelUse(network);
    const end = emulator.tick + cycles * network.design.ticksPerCycle;
    while (emulator.tick < end) {
      window.add(emulator.run(() => emulator.tick >= end));
      if (emulator.violation) throw new Error(emulator.violation.summary);
    }
    return window;
  });
  const { topology } = network;
  /** The mean use of the channels that have only these coordinates. */
  const useAt = (...values: number[]) => {
    const chosen = use.flits.filter((_, at) => topology.coordinates(at).every((c) => values.includes(c)));
    return chosen.reduce((sum, flits) => sum + flits) / chosen.length / cycles;
  };
  return { ejection: use.ejected / topology.hosts / cycles, traffic: use.total / use.count / cycles, useAt };
}

const percent = (share: number) => `${(100 * share).toFixed(0)}%`;
const rates = (...runs: { ejection: number }[]) => runs.map((run) => run.ejection.toFixed(3)).join(', ');
const falls = (values: number[]) => values.every((value, i) => i === 0 || value < values[i - 1]);

/** "About" is taken as within five points. */
const about = (what: string, paper: number, ours: number, gap?: string): Figure => ({
  what,
  paper: `about ${percent(paper)}`,
  ours: percent(ours),
  agrees: Math.abs(ours - paper) <= 0.05,
  gap,
});

async function section4(): Promise<Figure[]> {
  const run = (shape: Shape, options: Record<string, unknown>, load: number, cycles: number) =>
    steadyState(createNetwork({ ...shape, options }), load, cycles);
  const adaptive = { routing: 'adaptive' };
  // A packet crosses 7 channels of the torus on average and 5.5 of the hypercube, so these loads are beyond both.
  const [two, four, eight] = [2, 4, 8].map((buffers) => run(TORUS, { buffers }, 0.2, 600));
  const torus = run(TORUS, { routing: 'adaptive-ring' }, 0.2, 600);
  const [plainCube, cube] = [{}, adaptive].map((options) => run(CUBE, options, 0.25, 400));
  // The mesh delivers most just past the load at which its centre fills, and less beyond.
  const [plainMesh, mesh] = [{}, adaptive].map((options) => run(MESH, options, 0.085, 900));
  const [plainFlooded, flooded] = [{}, adaptive].map((options) => run(MESH, options, 0.2, 400));
  const latencies = [];
  for (const shape of [MESH, TORUS, CUBE])
    latencies.push((await totalsOf(createNetwork(shape), { load: 0.02, cycles: 400 })).latency.mean);
  const gains = [four.ejection / two.ejection - 1, eight.ejection / four.ejection - 1];
  const ratio = torus.ejection / mesh.ejection;
  const ahead = (name: string, plain: typeof mesh, better: typeof mesh, gap?: string): Figure => ({
    what: `4.2: ejection rate of ${name}, adaptive and deterministic`,
    paper: 'adaptive ahead',
    ours: rates(better, plain),
    agrees: better.ejection >= plain.ejection,
    gap,
  });
  return [
    {
      what: '4.1: gain in ejection rate from 2 to 4 buffers, and from 4 to 8',
      paper: 'improves; "not justifiable"',
      ours: gains.map(percent).join('; '),
      agrees: gains[0] > 0.1 && gains[1] < gains[0] / 2,
    },
    {
      what: '4.2: ejection rate at saturation of hypercube, torus and mesh',
      paper: 'falling',
      ours: rates(cube, torus, mesh),
      agrees: falls([cube, torus, mesh].map(({ ejection }) => ejection)),
    },
    {
      what: '4.2: mean latency at load 0.02 of mesh, torus and hypercube',
      paper: 'falling',
      ours: latencies.map((latency) => latency.toFixed(1)).join(', '),
      agrees: falls(latencies),
    },
    {
      what: "4.2: the torus's ejection rate over the mesh's",
      paper: '"almost twice"',
      ours: ratio.toFixed(2),
      agrees: ratio >= 1.75 && ratio <= 2,
      gap: "A packet crosses 7 channels of the torus and 8.9 of the mesh, so the paper's own 95% and 75% give 1.61",
    },
    {
      what: '4.2: traffic in the saturated torus, under ADAPTIVE_RING (and DOR_RING)',
      paper: 'above 95%',
      ours: `${percent(torus.traffic)} (${percent(four.traffic)})`,
      agrees: torus.traffic > 0.95,
    },
    about('4.2: traffic in the saturated adaptive mesh', 0.75, mesh.traffic),
    about('4.2: at its centre', 1, mesh.useAt(3, 4)),
    about(
      '4.2: at its corners',
      0.2,
      mesh.useAt(0, 7),
      "A corner's own processor takes 17% at this rate, and packets that turn there add the rest. Under a heavier load the corners starve, but the mean then falls below 75%",
    ),
    ahead('the hypercube', plainCube, cube),
    ahead('the torus', four, torus),
    ahead('the mesh at saturation', plainMesh, mesh),
    ahead(
      'the mesh, offered over twice what it carries',
      plainFlooded,
      flooded,
      'Blocked packets fill the adaptive class, and the one deterministic buffer is left to carry the load. The paper gives neither its class sizes nor its highest load',
    ),
  ];
}

export const mway: Paper = {
  citation: 'Mudawwar, k-ary m-way Networks: the Dual of k-ary n-cubes',
  figures: async () => [
    await properties('torus', 3, 2, 1),
    await properties('torus', 4, 3, 2),
    await properties('mesh', 4, 3, 1),
    await properties('mesh', 2, 5, 3),
    ...(await section4()),
  ],
};
