/** Seeded vectors of traffic, programs and resets, in networks like those of a suite. */
import { dirname } from 'node:path';
import { InconclusiveError, InputError, unlessBadInput, type Failure } from '../../base/errors.js';
import { Files } from '../../base/files.js';
import { YamlSource } from '../../base/yaml/source.js';
import type { NetworkConfig } from '../../core/chip.js';
import type { Network } from '../../core/network.js';
import { Dice } from '../../core/random.js';
import type { Bench } from '../../run/bench.js';
import { routerNodes } from '../../run/netlist-nodes.js';
import { BURST_DEFAULTS } from '../../traffic/bursts.js';
import { readNetwork } from '../../vectors/files/network-file.js';
import { readVector } from '../../vectors/files/vector-file.js';
import type { Vector } from '../../vectors/vector.js';
import { Recording } from '../recording.js';
import { verilogKey } from '../router-suites.js';
import { configOf, flow, vectorText, type Draft, type StepSpec } from '../vector-text.js';

/** A router in a network. Paths in `config` start at the folder of the new vectors. */
export interface Setting {
  readonly network: Network;
  readonly config: NetworkConfig;
  readonly node: number;
}

export interface RandomVector {
  readonly draft: Draft;
  /** It has a failure only if that is held against a user's Verilog. */
  readonly recording: Recording;
}

/** A larger network would take longer to run than the faults take to simulate. */
const MOST_POINTS = 300;
const MOST_NETLISTS = 64;

export function settingsOf(recordings: readonly Recording[], file: string): Setting[] {
  return recordings.map(({ vector, node }) => ({
    network: vector.network,
    config: configOf(vector, dirname(file)),
    node,
  }));
}

export class RandomVectors {
  /** Why the latest vector that could not be made could not. */
  refusal = '';
  private readonly files = new Files();
  private readonly router: string;
  private made = 0;

  /** With `fixed`, the settings' networks and nodes stay as they are. */
  constructor(
    private readonly settings: readonly Setting[],
    private readonly bench: Bench,
    private readonly file: string,
    private readonly fixed = false,
  ) {
    this.router = verilogKey(settings[0].network.routerAt(settings[0].node));
  }

  /** Nothing if the chip refuses the vector, or a sound network cannot finish it. */
  async make(seed: number): Promise<RandomVector | undefined> {
    const dice = new Dice(seed);
    const given = dice.pick(this.settings);
    const { network, config, node } = this.fixed || dice.chance(0.4) ? given : this.moved(given, dice);
    const underTest = network.topology.name(node);
    const name = `random traffic through ${network.design.alone ? network.describe() : `${underTest} of a ${network.topology.describe()}`}`;
    return this.record({
      name,
      network: config,
      underTest,
      steps: randomSteps(network, dice),
    });
  }

  async record(draft: Draft): Promise<RandomVector | undefined> {
    try {
      const recording = await Recording.ofTwin(this.load(draft), this.bench);
      const { failure, vector } = recording;
      if (!failure || isSuspect(vector.network, failure)) return { draft, recording };
      this.refusal = failure.summary;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof InconclusiveError)) throw error;
      this.refusal = error.reason;
    }
    return undefined;
  }

  /** As a suite's vectors are loaded, so that a worker can be sent it. */
  private load(draft: Draft): Vector {
    const file = this.file.replace(/(\.ya?ml)?$/, `-${++this.made}.yaml`);
    const [text, files] = [vectorText(draft), this.files.fork()];
    files.add(file, text);
    const vector = readVector(new YamlSource(text, file, files));
    return { ...vector, origin: { vector, files } };
  }

  /** Addresses have bits that only a long network uses, and a router's place decides which of its ports see traffic. */
  private moved(setting: Setting, dice: Dice): Setting {
    const { chip, design, topology, adapters } = setting.network;
    // Routers with parameters of their own would need new netlists.
    if (design.alone || adapters.size > 0 || chip.nodeOptions) return setting;
    for (let longest = design.router.wrapped ? MOST_NETLISTS : MOST_POINTS; longest > 1; longest >>= 1) {
      const size = topology.size.map((side) => (dice.chance(0.5) ? side : dice.between(2, 5)));
      const long = dice.below(3 * size.length);
      if (long < size.length) {
        size.forEach((side, d) => (size[d] = Math.min(side, dice.between(1, 3))));
        size[long] = dice.between(longest >> 2, longest);
      }
      const moved =
        size.reduce((points, side) => points * side) <= 2 * MOST_POINTS && this.resized(setting, size, dice);
      if (moved) return moved;
    }
    return setting;
  }

  private resized(setting: Setting, size: readonly number[], dice: Dice): Setting | undefined {
    const config = { ...setting.config, size };
    return unlessBadInput(() => {
      const network = readNetwork(new YamlSource(flow(config), this.file, this.files.fork()), []);
      const { topology } = network;
      const inner = size.map((side) => (side > 2 ? dice.between(1, side - 2) : 0));
      const routers = routerNodes(network);
      const central = routers.filter((node) => topology.pointOf(node) === topology.nodeAt(inner));
      const node = dice.pick(central.length > 0 && dice.chance(0.7) ? central : routers);
      return node !== undefined && verilogKey(network.routerAt(node)) === this.router
        ? { network, config, node }
        : undefined;
    });
  }
}

/** Nobody vouches for a user's Verilog, but a sound network can jam too. */
function isSuspect({ design }: Network, { kind }: Failure): boolean {
  return (
    design.router.wrapped !== undefined &&
    (design.alone !== undefined || !['blocked', 'deadlock', 'livelock'].includes(kind))
  );
}

/** Mostly a run that a reset cuts off in mid-traffic, and then always one whose packets must all arrive. */
function randomSteps({ design }: Network, dice: Dice): StepSpec[] {
  const traffic = (bursts: number, gaps: readonly number[], programs?: true): StepSpec => {
    const [burst, words, gap] = [dice.pick([2, 16, 32]), dice.pick([2, 8, 16]), dice.pick(gaps)];
    const [packets, seed] = [dice.between(1, bursts) * burst, dice.below(1_000_000)];
    const settings = Object.entries({ burst, gap, words, stalls: dice.pick([0, 2, 6]) });
    const stated = settings.filter(
      ([key, value]) => value !== BURST_DEFAULTS[key as keyof typeof BURST_DEFAULTS],
    );
    return { traffic: { packets, seed, ...Object.fromEntries(stated), programs } };
  };
  const programs = (design.steps.randomSteps !== undefined && dice.chance(0.6)) || undefined;
  const [long, brief] = [
    traffic(programs ? 16 : 8, [32, 64, 128], programs),
    traffic(1, [8, 16, 32], programs),
  ];
  const [cut, last] = dice.chance(0.3)
    ? [brief, traffic(2, [32])]
    : programs || dice.chance(0.3)
      ? [long, traffic(1, [8])]
      : [undefined, long];
  return [...(cut ? [cut, { reset: 'all' }] : []), last, { run: 'idle' }];
}
