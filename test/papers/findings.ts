/** Section 5.4, on its 16×16 torus with Table 5.1's buffers, 17 ns links at 10 ns a cycle, and 4 packets outstanding. */
import { lastValueFrom, takeWhile } from 'rxjs';
import {
  createNetwork,
  runTraffic,
  statistics,
  type ChipOptions,
  type TrafficOptions,
} from '../../src/index.js';
import type { Figure, Paper } from './figure.js';

const TABLE_5_1 = {
  'dimension-order': {
    vcs: 5,
    classes: [
      [3, 2],
      [2, 2],
    ],
  },
  'virtual-network': {
    vcs: 6,
    classes: [
      [1, 1, 1, 1, 1, 1],
      [1, 1, 1],
    ],
  },
  'dimension-reversal': {
    vcs: 5,
    classes: [
      [1, 1, 3],
      [1, 1, 2],
    ],
  },
  'star-channel': {
    vcs: 5,
    classes: [
      [2, 2],
      [2, 1, 2],
    ],
  },
};
type Routing = keyof typeof TABLE_5_1;
const ROUTINGS = Object.keys(TABLE_5_1) as Routing[];

/** Shorter than the thesis's runs, but for the hot spot, whose tree takes thousands of cycles to fill. */
const SHORT = { cycles: 2000, warmUp: 800 };
const HEADER = 2;
/** More than any host can send, so the limit on outstanding packets sets the load. */
const FLOOD = 2;
const HOT_SPOT = { traffic: 'hot-spot', hotSpot: { share: 0.02 }, cycles: 10_000, warmUp: 2000 };
const TWO_WAY = { channels: 'token-exchange' };

/** Loads, lengths, buffers and bandwidths are in w, the width of a one-way channel. A two-way flit is 2w. */
async function point(routing: Routing, load: number, traffic: TrafficOptions = {}, more: ChipOptions = {}) {
  const width = more.channels ? 2 : 1;
  const options = { routing, ...TABLE_5_1[routing], buffer: 32 / width, delay: 1.7, skew: 1, ...more };
  const network = createNetwork({ chip: 'vc', topology: 'torus', size: [16, 16], options });
  const { length = 10, cycles, warmUp } = { ...SHORT, ...traffic };
  const settings = {
    ...traffic,
    load: load / width,
    length: length / width,
    outstanding: 4,
    cycles,
    tracesPins: false,
  };
  const totals = runTraffic(network, settings).pipe(
    statistics(network, cycles, warmUp),
    takeWhile((sofar) => load < FLOOD || sofar.cycles < cycles, true),
  );
  const { latency, throughput } = await lastValueFrom(totals);
  return { latency: latency.mean, bandwidth: (throughput * width * (length - HEADER)) / length };
}

async function each<T>(values: readonly T[], measure: (value: T) => Promise<number>) {
  const results = [];
  for (const value of values) results.push(await measure(value));
  return results;
}

const finding = (what: string, paper: string, values: number[], agrees: boolean, gap?: string): Figure => ({
  what,
  paper,
  ours: values.map((value) => value.toPrecision(3)).join(', '),
  agrees,
  gap,
});
const rising = (values: number[]) => values.every((value, i) => i === 0 || value > values[i - 1]);

const ONE_VC_A_CLASS =
  'Table 5.1 gives virtual-network routing one VC in each class, and our VCs stay idle for two cycles between packets. ' +
  'With the same buffers split into two VCs a class, it comes out ahead of dimension order.';
const NO_OUTPUT_BUFFER =
  'Two-way channels gain less than in the thesis. Its router hides the token exchange behind output buffers (5.1.3), ' +
  'whose size it does not give; ours has one latch, so packets wait at its inputs for the round trip of each exchange. ' +
  'The row with links of one cycle shows how much that round trip costs.';

const HOT_SPREAD =
  "The hot spot's host takes a flit a cycle, which bounds the steady bandwidth at 0.131 for every algorithm. Ours lie " +
  'within 15% of that bound, but further from one another; one above it shows that its tree is still filling.';

async function algorithms() {
  const order = 'dimension-order, virtual-network, dimension-reversal, star-channel';
  const uniform = await each(ROUTINGS, async (routing) => (await point(routing, 0.3)).latency);
  const split = (
    await point('virtual-network', 0.3, {}, { vcs: 12, buffer: 16, classes: [Array(6).fill(2), [2, 2, 2]] })
  ).latency;
  const transpose = await each(
    ROUTINGS,
    async (routing) => (await point(routing, FLOOD, { traffic: 'transpose' })).bandwidth,
  );
  const twoWay = await each(
    ROUTINGS,
    async (routing) => (await point(routing, 0.05, { traffic: 'transpose' }, TWO_WAY)).latency,
  );
  const hot = await each(ROUTINGS, async (routing) => (await point(routing, FLOOD, HOT_SPOT)).bandwidth);
  const twoWayHot = (await point('dimension-order', FLOOD, HOT_SPOT, TWO_WAY)).bandwidth;
  return [
    finding(
      `Figure 5.6: latency at load 0.3 under ${order}`,
      'the first is worst',
      uniform,
      uniform[0] === Math.max(...uniform),
      ONE_VC_A_CLASS,
    ),
    finding(
      'The same: dimension-order, and virtual-network with 2 VCs of 16 a class',
      'falls',
      [uniform[0], split],
      split < uniform[0],
    ),
    finding('The same four', 'the last is best', uniform, uniform[3] === Math.min(...uniform)),
    finding(
      'Figure 5.7(a): their most bandwidth under transpose',
      'the first is worst',
      transpose,
      transpose[0] === Math.min(...transpose),
    ),
    finding(
      'Figure 5.7(b): their latency under light transpose, two-way',
      'the first is best',
      twoWay,
      twoWay[0] === Math.min(...twoWay),
    ),
    finding(
      'Figure 5.8: their most bandwidth with a 2% hot spot, within 15%',
      'about the same',
      hot,
      Math.max(...hot) <= 1.15 * Math.min(...hot),
      HOT_SPREAD,
    ),
    finding(
      'Figure 5.10: that of two-way over one-way channels, within 10%',
      'about 1.8',
      [twoWayHot / hot[0]],
      Math.abs(twoWayHot / hot[0] / 1.8 - 1) <= 0.1,
      NO_OUTPUT_BUFFER,
    ),
  ];
}

async function settings() {
  const latency = async (load: number, traffic = {}, options = {}) =>
    (await point('dimension-order', load, traffic, options)).latency;
  const light = await each([{}, TWO_WAY], (options) => latency(0.05, {}, options));
  const heavy = await each([{}, TWO_WAY], (options) => latency(0.35, {}, options));
  const near = await each([{}, TWO_WAY], (options) => latency(0.35, {}, { ...options, delay: 1, skew: 0 }));
  const buffers = await each([16, 4], (buffer) => latency(0.05, {}, { buffer }));
  const lengths = await each([6, 10, 20], (length) => latency(0.05, { length }));
  const data = await each(
    [6, 10],
    async (length) => (await point('dimension-order', FLOOD, { length })).bandwidth,
  );
  const together = await latency(0.35, {}, { packets: 'together' });
  return [
    finding('Figure 5.9: latency at load 0.05, one-way and two-way', 'rises', light, rising(light)),
    finding('The same at load 0.35', 'falls', heavy, !rising(heavy), NO_OUTPUT_BUFFER),
    finding('The same with links of one cycle', 'falls', near, !rising(near), NO_OUTPUT_BUFFER),
    finding('Figure 5.11: latency at load 0.05 with buffers of 16 and 4', 'rises', buffers, rising(buffers)),
    finding(
      'Figure 5.12: latency at load 0.05 with packets of 6, 10 and 20',
      'rises',
      lengths,
      rising(lengths),
    ),
    finding('Figure 5.12(b): most data bandwidth with packets of 6 and 10', 'rises', data, rising(data)),
    finding(
      'Figure 5.13: latency at load 0.35, interleaved and kept together',
      'rises',
      [heavy[0], together],
      together > heavy[0],
    ),
  ];
}

export const findings: Paper = {
  citation:
    'Yen-Wen Lu, Efficient Multiprocessor Communications, section 5.4: the findings of the simulations',
  figures: async () => [...(await algorithms()), ...(await settings())],
};
