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
const NODES = 256;
const HEADER = 2;
/** More than any host can send, so the limit on outstanding packets sets the load. */
const FLOOD = 2;
/** The hot spot gets 2% of all packets, "five times" a node's share, so the uniform rest counts towards that. */
const HOT_SHARE = 0.02;
const HOT_SPOT = {
  traffic: 'hot-spot',
  hotSpot: { share: (HOT_SHARE * NODES - 1) / (NODES - 1) },
  cycles: 10_000,
  warmUp: 2000,
};
/** The loads that fill the hot spot's host channel. A two-way one also carries what that host sends. */
const FULL = { oneWay: 1 / (HOT_SHARE * NODES), twoWay: 2 / (HOT_SHARE * NODES + 1) };
/** Hot spots are measured just past saturation. Far past it, what passes depends on which hosts starve. */
const OVERLOAD = 1.2;
/** 5.1.3 gives no size for the output buffer, only that packets wait there. This holds one. */
const TWO_WAY = { channels: 'token-exchange', outputBuffer: 5 };
const SHORT_LINKS = { delay: 1, skew: 0 };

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

const ONE_VC_PER_CLASS =
  'Table 5.1 gives virtual-network routing one VC in each class, and ours stays idle for two cycles between packets, ' +
  "to route the next head and allocate its VC. The thesis's router decodes a head as it arrives and has no stage for " +
  'allocation. A trial without the idle cycles closed three quarters of the distance to dimension order; splitting the ' +
  'same buffers into two VCs a class closes all of it.';
const ROUND_TRIP =
  "Two-way channels are held back by the token's round trip over 17 ns links, as the rows with links of one cycle " +
  'show. Ours travels as slowly as a flit; 3.4.1 has it change hands in "less than one clock cycle", and chapter 5 ' +
  "does not say which it simulates. Under the hot spot there is also a bound: the host's two-way channel carries its " +
  `own packets too, so if all hosts send alike it fills at ${(FULL.twoWay / FULL.oneWay).toFixed(2)} times the load that fills a one-way one.`;
const GAPS_CLOSE =
  'Interleaving costs little here, because our body flits pass a router two cycles sooner than a head and so close ' +
  "the gaps of Figure 5.15. In a trial where every flit took the thesis's four stages, keeping packets together won by 3 to 4%.";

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
  const hot = await each(
    ROUTINGS,
    async (routing) => (await point(routing, OVERLOAD * FULL.oneWay, HOT_SPOT)).bandwidth,
  );
  const [gain, nearGain] = await each([{}, SHORT_LINKS], async (links) => {
    const { bandwidth } = await point('dimension-order', OVERLOAD * FULL.twoWay, HOT_SPOT, {
      ...TWO_WAY,
      ...links,
    });
    return bandwidth / hot[0];
  });
  const about = (ratio: number) => Math.abs(ratio / 1.8 - 1) <= 0.1;
  return [
    finding(
      `Figure 5.6: latency at load 0.3 under ${order}`,
      'the first is worst',
      uniform,
      uniform[0] === Math.max(...uniform),
      ONE_VC_PER_CLASS,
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
      'Figure 5.8: their bandwidth at saturation with a 2% hot spot, within 15%',
      'about the same',
      hot,
      Math.max(...hot) <= 1.15 * Math.min(...hot),
    ),
    finding(
      'Figure 5.10: that of two-way over one-way channels, within 10%',
      'about 1.8',
      [gain],
      about(gain),
      ROUND_TRIP,
    ),
    finding('The same with two-way links of one cycle', 'about 1.8', [nearGain], about(nearGain), ROUND_TRIP),
  ];
}

/** Dimension order's most bandwidth when each port divides 128w among `vcs` VCs. */
async function divided(vcs: number, channels: ChipOptions = {}) {
  const buffer = 128 / vcs / (channels.channels ? 2 : 1);
  return (await point('dimension-order', FLOOD, {}, { ...channels, vcs, buffer, classes: undefined }))
    .bandwidth;
}

async function settings() {
  const latency = async (load: number, traffic = {}, options = {}) =>
    (await point('dimension-order', load, traffic, options)).latency;
  const light = await each([{}, TWO_WAY], (options) => latency(0.05, {}, options));
  const heavy = await each([{}, TWO_WAY], (options) => latency(0.35, {}, options));
  const near = await each([{}, TWO_WAY], (options) => latency(0.35, {}, { ...options, ...SHORT_LINKS }));
  const buffers = await each([16, 4], (buffer) => latency(0.05, {}, { buffer }));
  const oneWayVcs = await each([2, 4, 8, 16], (vcs) => divided(vcs));
  const twoWayVcs = await each([2, 8], (vcs) => divided(vcs, TWO_WAY));
  const lengths = await each([6, 10, 20], (length) => latency(0.05, { length }));
  const data = await each(
    [6, 10],
    async (length) => (await point('dimension-order', FLOOD, { length })).bandwidth,
  );
  const together = await latency(0.35, {}, { packets: 'together' });
  const transposed = await each(
    ['interleaved', 'together'],
    async (packets) =>
      (await point('star-channel', 0.2, { traffic: 'transpose' }, { ...TWO_WAY, packets })).latency,
  );
  return [
    finding('Figure 5.9: latency at load 0.05, one-way and two-way', 'rises', light, rising(light)),
    finding('The same at load 0.35', 'falls', heavy, !rising(heavy), ROUND_TRIP),
    finding('The same with links of one cycle', 'falls', near, !rising(near)),
    finding(
      'Figure 5.11(a): most bandwidth with the same storage in buffers of 64, 32, 16 and 8',
      '16 or 8 is best',
      oneWayVcs,
      oneWayVcs.indexOf(Math.max(...oneWayVcs)) >= 2,
    ),
    finding(
      'Figure 5.11(b): the same, two-way, with buffers of 32 and 8',
      'rises',
      twoWayVcs,
      rising(twoWayVcs),
    ),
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
    finding(
      'Figure 5.14: the same for star-channel at load 0.2 of transpose, two-way, by more than 1%',
      'falls',
      transposed,
      transposed[1] < 0.99 * transposed[0],
      GAPS_CLOSE,
    ),
  ];
}

export const findings: Paper = {
  citation:
    'Yen-Wen Lu, Efficient Multiprocessor Communications, section 5.4: the findings of the simulations',
  figures: async () => [...(await algorithms()), ...(await settings())],
};
