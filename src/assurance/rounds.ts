/** Seeded bursts of packets, each of which ends in a way that follows from what was sent. */
import { InputError } from '../base/errors.js';
import type { Alone } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { Dice } from '../core/random.js';
import { endsAt } from './surroundings.js';
import { nodeSpec, type StepSpec } from './vector-text.js';

/** Steps that start and end with an idle network, and the payloads that each host must get from them, in order. */
export interface Round {
  readonly steps: readonly StepSpec[];
  readonly packets: number;
  readonly received: ReadonlyMap<number, readonly bigint[][]>;
}

const STALL_CYCLES = 48;
const MOST_WORDS = 8;

/**
 * Arbiters decide the order of packets that meet. So in a round a host gets either the packets of one flow, which
 * keep their order, or packets with equal payloads.
 */
class RoundMaker {
  private readonly steps: StepSpec[] = [];
  /** Steps that follow those, and make the inputs pause in mid-packet. */
  private readonly gaps: StepSpec[] = [];
  private readonly received = new Map<number, bigint[][]>();

  constructor(
    private readonly network: Network,
    private readonly node: number,
    private readonly dice: Dice,
  ) {}

  make(): Round {
    const { alone } = this.network.design;
    const stalls = this.dice.below(3);
    if (alone) this.sendBetweenPorts(alone, stalls > 0);
    for (let flows = alone ? 0 : 1 + this.dice.below(5); flows > 0; flows--) {
      const to = this.host();
      if (!this.received.has(to)) this.sendTo(to, stalls > 0);
    }
    const steps = [
      ...Array.from({ length: stalls }, () => this.stall()).flat(),
      ...this.steps,
      ...this.gaps,
      { run: 'idle' },
    ];
    return { steps, packets: this.steps.length, received: this.received };
  }

  /** A router alone gets raw flits, which its scoreboard judges. Half of the flows meet at one output. */
  private sendBetweenPorts(alone: Alone, heavy: boolean): void {
    const { network, gaps } = this;
    const { design, topology } = network;
    const node = nodeSpec(topology.name(0));
    let shared: string | undefined;
    for (let flows = 1 + this.dice.below(5); flows > 0; flows--) {
      const port = alone.inputs[this.dice.below(alone.inputs.length)];
      const outputs = alone.outputsFrom(port);
      if (outputs.length === 0) continue;
      const output =
        shared && outputs.includes(shared) && this.dice.below(2)
          ? shared
          : outputs[this.dice.below(outputs.length)];
      shared ??= output;
      for (let count = 1 + this.dice.below(heavy ? 6 : 2); count > 0; count--) {
        const [vc, seed] = [this.vcAt(port), this.dice.below(2 ** 32)];
        const length = design.packets.length(1 + this.dice.below(MOST_WORDS));
        const flits = alone.flits({ to: alone.destination(port, output, seed), vc: vc ?? 0, length, seed });
        this.steps.push({ inject: { node, port, vc, flits } });
      }
      const canPause = !network.lanes.some(
        (lane) => lane.port === port && network.isFromHost(lane) && lane.unstoppable,
      );
      if (canPause)
        gaps.push(
          { run: 1 + this.dice.below(6) },
          { stall: { node, port, direction: 'in', cycles: 1 + this.dice.below(3) } },
        );
    }
  }

  /** One of the VCs of an input of a user's design, if it has several. */
  private vcAt(input: string): number | undefined {
    const { network } = this;
    const { length } = network.lanes.filter((lane) => lane.port === input && network.isFromHost(lane));
    return network.design.router.wrapped && length > 1 ? this.dice.below(length) : undefined;
  }

  private sendTo(to: number, heavy: boolean): void {
    const [from, data] = [this.host(), this.payload()];
    const count = 1 + this.dice.below(heavy ? 6 : 2);
    const style = this.dice.below(4);
    const vc = this.vcAt('inject');
    if (style === 0) {
      const further = this.host();
      const apart = further !== to && !this.received.has(further);
      if (apart && this.send(from, [to, further], data)) return;
    }
    for (let i = 0; i < count; i++) {
      if (style === 1) this.send(this.host(), [to], data, vc);
      else this.send(from, [to], this.network.design.unordered ? data : this.payload(), vc);
    }
  }

  /** Adds the packet, or as much of its start as the chip takes. Returns false if it takes none. */
  private send(from: number, to: readonly number[], words: readonly bigint[], vc?: number): boolean {
    const { design, topology } = this.network;
    for (let length = words.length; length > 0; length--) {
      const data = words.slice(0, length);
      try {
        design.steps.send({ from, to, data, extras: {} });
      } catch (error) {
        if (error instanceof InputError) continue;
        throw error;
      }
      const [source, ...targets] = [from, ...to].map((host) => nodeSpec(topology.name(host)));
      this.steps.push({ send: { from: source, to: targets.length > 1 ? targets : targets[0], vc, data } });
      for (const host of to) this.received.set(host, [...(this.received.get(host) ?? []), data]);
      return true;
    }
    return false;
  }

  /** Of a channel that leaves the node, or of a destination's way out, which backs up through it. */
  private stall(): StepSpec[] {
    const { network } = this;
    const exits = endsAt(network, this.node).flatMap(({ way, channel }) => (way === 'out' ? channel : []));
    const sinks = [...this.received.keys()].map((host) => network.channels(host, 'eject')[0]);
    const channels = this.dice.below(3) > 0 || network.design.alone ? exits : sinks;
    if (channels.length === 0) return [];
    const channel = channels[this.dice.below(channels.length)];
    if (network.design.router.wrapped && network.laneOf(channel).unstoppable) return [];
    const { node, port } = network.channelName(channel);
    return [{ stall: { node: nodeSpec(node), port, cycles: STALL_CYCLES } }];
  }

  /** Mostly in line with the node, so that the packet's way leads through it. */
  private host(): number {
    const { topology } = this.network;
    const own = topology.coordinates(this.node);
    const spread = 1 + this.dice.below(own.length);
    const place = own.map((value, d) => {
      const side = topology.size[d];
      if (this.dice.below(own.length + 1) >= spread) return value;
      const moved = value + [-1, 1, -1, 1, -2, 2][this.dice.below(6)];
      return topology.kind === 'torus' ? (moved + 2 * side) % side : Math.max(0, Math.min(side - 1, moved));
    });
    return topology.nodeAt(place) + topology.points * this.dice.below(topology.hosts / topology.points);
  }

  /** No word is 0, which some chips take for a tail. */
  private payload(): bigint[] {
    const { wordBits } = this.network.design.packets;
    return this.dice.some(
      1,
      Math.min(MOST_WORDS, Math.ceil(256 / wordBits)),
      () => this.dice.bits(wordBits) || 1n,
    );
  }
}

export function randomRound(network: Network, node: number, seed: number): Round {
  return new RoundMaker(network, node, new Dice(seed)).make();
}

/** The rounds one after another, and then what each host must have received. */
export function stepsOfRounds({ topology }: Network, rounds: readonly Round[]): StepSpec[] {
  const hosts = new Set(rounds.flatMap(({ received }) => [...received.keys()]));
  const expectations = [...hosts].map((host) => ({
    expect: {
      node: nodeSpec(topology.name(host)),
      received: rounds.flatMap(({ received }) => received.get(host) ?? []),
    },
  }));
  return [...rounds.flatMap(({ steps }) => steps), ...expectations];
}
