/** Seeded random vectors for any chip, replayed against a board that must agree with the model on every pin. */
import { below, fraction, mix } from '../../src/core/random.js';
import {
  createNetwork,
  parseVector,
  RouterFailure,
  type FailureKind,
  type Network,
  type NetworkConfig,
  type RunOptions,
} from '../../src/index.js';
import { Bench } from '../../src/run/bench.js';
import type { RunBatch } from '../../src/run/rig.js';
import { failureOf } from '../../src/run/run.js';
import { flitsOf } from '../../src/trace/flits.js';
import { replay } from '../../src/vectors/replay.js';

/** One episode's setting and its random numbers, for a chip's callbacks. */
export class Episode {
  private draws = 0;

  constructor(
    readonly network: Network,
    /** The board's node, as `x,y`. */
    readonly node: string,
    private readonly seed: number,
  ) {}

  below = (limit: number) => below(mix(this.seed, this.draws++), limit);
  between = (least: number, most: number) => least + this.below(most - least + 1);
  chance = (probability: number) => fraction(mix(this.seed, this.draws++)) < probability;
  pick = <T>(items: readonly T[]) => items[this.below(items.length)];
  some = <T>(least: number, most: number, make: () => T) =>
    Array.from({ length: this.between(least, most) }, make);

  /** A random payload word. */
  word = () => {
    const bits = this.network.design.packets.wordBits;
    let value = 0n;
    for (let have = 0; have < bits; have += 32) value = (value << 32n) | BigInt(this.below(2 ** 32));
    return `0x${BigInt.asUintN(bits, value).toString(16)}`;
  };

  /** Any host, but the board's own more often than the others. */
  host = () => {
    const { topology } = this.network;
    const own = topology.locate(this.node) < topology.hosts && this.chance(0.3);
    return own ? this.node : topology.name(this.below(topology.hosts));
  };
}

export interface Traffic {
  /** Keys to add to a random `send` of 1 to 8 words, or to replace in it. */
  send?(episode: Episode): object;
  /** Called as an episode begins. What it returns, if anything, gives further steps before each `run`. */
  extras?(episode: Episode): (() => object[]) | undefined;
  /** The most `send` steps before each `run`, which lasts 16 cycles on average. Default 4. */
  readonly sends?: number;
  /** The verdicts that a correct network can come to from `send` and `stall` alone. Default none. */
  readonly endings?: readonly FailureKind[];
}

export interface SoakPlan {
  readonly network: NetworkConfig;
  /** Where the board stands, as `x,y`. */
  readonly node: string;
  /** Episodes follow each other until the board has confirmed this many cycles. */
  readonly cycles: number;
  readonly seed?: number;
  readonly traffic?: Traffic;
}

export interface SoakResult {
  cycles: number;
  /** Cycles in which a flit entered or left the board's router. */
  busyCycles: number;
  flits: number;
  /** How many episodes ended in each way. */
  endings: Partial<Record<FailureKind | 'idle', number>>;
}

const RUNS_PER_EPISODE = 32;
/** Extras may jam the network, keep it going for ever or break the chip's protocol, in the model just as on the board. */
const ENDINGS_WITH_EXTRAS: readonly FailureKind[] = [
  'deadlock',
  'blocked',
  'livelock',
  'protocol',
  'saturation',
];
/** Where saturation is allowed, it is called here, so that one flit going round for ever cannot fill the count. */
const SATURATION_CYCLES = 5000;

/**
 * Soaks the board at `port`. Rejects with a `RouterFailure`, whose place names the episode, at the first pin that
 * differs or verdict that the traffic does not allow, and with a `LinkError` if the link fails.
 */
export async function soakBoard(plan: SoakPlan, port: string, options: RunOptions = {}): Promise<SoakResult> {
  const result: SoakResult = { cycles: 0, busyCycles: 0, flits: 0, endings: {} };
  const newBench = () => new Bench({ ...options, boards: [{ port }] });
  let bench = newBench();
  try {
    for (let index = 0; result.cycles < plan.cycles; index++) {
      const ending = await play(episodeOf(plan, index), bench, result);
      result.endings[ending] = (result.endings[ending] ?? 0) + 1;
      if (ending !== 'saturation') continue;
      // An episode that was cut short leaves requests on the line.
      await bench.close();
      bench = newBench();
    }
    return result;
  } finally {
    await bench.close();
  }
}

/** One episode of a plan. Its `text` is a vector file, with a step a line, which `flitrig test` can replay. */
function episodeOf({ network, node, seed = 1, traffic = {} }: SoakPlan, index: number) {
  const built = createNetwork(network);
  const board = built.topology.locate(node);
  const episode = new Episode(built, node, mix(mix(seed, board), index));
  const stallable = channelsAround(built, board);
  const extras = traffic.extras?.(episode);
  const steps = Array.from({ length: RUNS_PER_EPISODE }, () => [
    ...(extras?.() ?? []),
    ...episode.some(0, traffic.sends ?? 4, () => randomSend(episode, traffic)),
    ...episode.some(0, 1, () => randomStall(episode, stallable)),
    { run: episode.between(1, 31) },
  ]).flat();
  // The comparison is the real check, but a vector must also hold an expectation.
  const nothingYet = [{ run: 1 }, { expect: { node: built.topology.name(0), port: 'eject', flits: [] } }];
  const lines = [...nothingYet, ...steps, { run: 'idle' }];
  return {
    name: `soak at ${node}, seed ${seed}, episode ${index}`,
    text: [
      `network: ${JSON.stringify(network)}`,
      `under-test: "${node}"`,
      'steps:',
      ...lines.map((step) => `  - ${JSON.stringify(step)}`),
    ].join('\n'),
    endings: extras ? ENDINGS_WITH_EXTRAS : (traffic.endings ?? []),
  };
}

function randomSend(episode: Episode, traffic: Traffic) {
  const { host, some, word } = episode;
  return { send: { from: host(), to: host(), data: some(1, 8, word), ...traffic.send?.(episode) } };
}

/** The channels into or out of a router, and all that use the wires of a shared channel that it is on. */
function channelsAround(network: Network, router: number) {
  const { topology, lanes } = network;
  const shared = network.ports(router).map((port) => topology.sharedChannel(router, port));
  return Array.from({ length: topology.nodes * lanes.length }, (_, channel) => channel).filter((channel) => {
    const node = network.nodeOf(channel);
    const { port, role } = network.laneOf(channel);
    if (role === 'edge' || topology.driverOf(node, port) !== node) return false;
    const wires = topology.sharedChannel(node, role === 'eject' ? 'inject' : port);
    return network.touches(channel, router) || (wires >= 0 && shared.includes(wires));
  });
}

function randomStall({ network, pick, between }: Episode, channels: readonly number[]) {
  const { node: driver, port, vc } = network.channelName(pick(channels));
  return { stall: { node: driver, port, vc, cycles: between(1, pick([3, 12, 40])) } };
}

/** Replays an episode, adds its figures to `result`, and returns how it ended. */
async function play({ name, text, endings }: ReturnType<typeof episodeOf>, bench: Bench, result: SoakResult) {
  const vector = parseVector(text, name);
  const { network, underTest } = vector;
  const busy = new Set<number>();
  let confirmed = { cycles: 0, flits: 0 };
  const cutShort = new Error('saturated');
  const onBatch = (batch: RunBatch) => {
    // A mismatch is thrown after its batch, so the batch at which the run is cut must not count.
    if (endings.includes('saturation') && network.cycleOf(batch.start) > SATURATION_CYCLES) throw cutShort;
    [confirmed] = batch.boards;
    for (const { tick } of flitsOf(network, batch, (channel) => network.touches(channel, underTest)))
      busy.add(network.cycleOf(tick));
  };
  try {
    const verdict = await replay(bench, vector, { compare: 'cycle', onBatch });
    // A jam in which every pin agreed is inconclusive, and the plan says whether it may come.
    const failure = verdict.status === 'inconclusive' ? verdict.observed : failureOf(verdict);
    if (failure && !endings.includes(failure.kind)) throw new RouterFailure(failure);
    return failure?.kind ?? 'idle';
  } catch (error) {
    if (error === cutShort) return 'saturation';
    throw error;
  } finally {
    result.cycles += confirmed.cycles;
    result.flits += confirmed.flits;
    result.busyCycles += busy.size;
  }
}
