/**
 * The packets and stalls of a vector's `traffic` step. Stored vectors depend on every draw here and in each chip's
 * `vary` and `randomSteps`, so none may change in a later release.
 */
import { InputError, unlessBadInput } from '../base/errors.js';
import { MAX_QUEUED_WORDS } from '../base/file-limits.js';
import { thousands } from '../base/text.js';
import type { Alone, Job, RandomStep, Send } from '../core/chip.js';
import type { Network } from '../core/network.js';
import type { PinTable } from '../core/pin-table.js';
import type { Pin } from '../core/pins.js';
import { Dice } from '../core/random.js';

export interface BurstSettings {
  readonly packets: number;
  readonly seed: number;
  /** The most packets and the most stalls in a burst, and the most words in a payload. */
  readonly burst: number;
  readonly stalls: number;
  readonly words: number;
  /** The mean number of cycles from one burst to the next. */
  readonly gap: number;
  /** The bursts have random programs, straps and raw flits too, so packets may go anywhere. */
  readonly programs: boolean;
}

export const BURST_DEFAULTS = { seed: 1, burst: 16, stalls: 2, words: 8, gap: 64, programs: false };

export type BurstStep =
  | { readonly kind: 'send'; readonly channel: number; readonly job: Job; readonly send: Send }
  | {
      readonly kind: 'inject';
      readonly channel: number;
      readonly job: Job;
      readonly flits: readonly bigint[];
    }
  | {
      readonly kind: 'program';
      readonly channel: number;
      readonly job: Job;
      readonly node: number;
      readonly text: string;
    }
  | { readonly kind: 'drive'; readonly node: number; readonly pins: readonly (readonly [Pin, bigint])[] }
  | {
      readonly kind: 'table';
      readonly node: number;
      readonly table: PinTable;
      readonly lineOf: () => undefined;
    }
  | { readonly kind: 'stall'; readonly channels: readonly number[]; readonly cycles: number }
  | { readonly kind: 'run'; readonly until: number };

/** A chip may refuse a packet for its length or its way, so another is drawn so many times. */
const ATTEMPTS = 64;

class Bursts {
  private readonly dice: Dice;
  /** The channels at the router that can be stalled. */
  private readonly around: readonly number[];

  constructor(
    private readonly network: Network,
    private readonly node: number,
    private readonly settings: BurstSettings,
  ) {
    const { topology, lanes, design } = network;
    this.dice = new Dice(settings.seed);
    const shared = network.ports(node).map((port) => topology.sharedChannel(node, port));
    this.around = Array.from({ length: topology.nodes * lanes.length }, (_, channel) => channel).filter(
      (channel) => {
        const [driver, { port, role, unstoppable }] = [network.nodeOf(channel), network.laneOf(channel)];
        if (unstoppable || role === 'edge') return !unstoppable && design.alone !== undefined;
        const wires = topology.sharedChannel(driver, port);
        return (
          topology.driverOf(driver, port) === driver &&
          (network.touches(channel, node) || (wires >= 0 && shared.includes(wires)))
        );
      },
    );
  }

  *steps(): Generator<BurstStep> {
    const { dice, network } = this;
    const { burst, stalls, gap } = this.settings;
    const { alone, steps } = network.design;
    const programs = this.settings.programs ? steps.randomSteps?.(this.node, dice) : undefined;
    for (let left = this.settings.packets; left > 0;) {
      for (const step of programs?.next().value ?? []) yield* this.compile(step);
      // Half of the bursts have a destination in common, so that their packets meet.
      const common = dice.chance(0.5) ? dice.below(2 ** 32) : undefined;
      const packets = dice.some(1, burst, () =>
        alone ? this.betweenPorts(alone, common) : this.send(common),
      );
      const sinks = packets.flatMap((step) =>
        step.kind === 'send' ? network.channels(step.send.to[0], 'eject') : [],
      );
      const stoppable = sinks.filter((channel) => !network.laneOf(channel).unstoppable);
      yield* dice
        .some(0, stalls, () =>
          this.stall(stoppable.length > 0 && dice.chance(0.25) ? stoppable : this.around),
        )
        .flat();
      yield* packets.slice(0, left);
      left -= packets.length;
      yield { kind: 'run', until: dice.between(1, 2 * gap - 1) };
    }
  }

  /** Flits for a port that is no edge of the network are left out. */
  private compile(step: RandomStep): BurstStep[] {
    const { network } = this;
    const [{ steps }, { node }] = [network.design, step];
    if ('text' in step)
      return [
        { kind: 'program', channel: network.programChannel(node), job: steps.program(step.text), ...step },
      ];
    if ('table' in step) return [{ kind: 'table', ...step, lineOf: () => undefined }];
    if ('pins' in step) {
      const inputs = network.layout.named('in');
      return [
        {
          kind: 'drive',
          node,
          pins: Object.entries(step.pins).map(([name, value]) => [inputs.get(name)!, BigInt(value)]),
        },
      ];
    }
    const { port, flits } = step;
    const channel =
      port === 'inject'
        ? network.channels(node, port)[0]
        : unlessBadInput(() => network.edgeChannel(node, port));
    return channel === undefined ? [] : [{ kind: 'inject', channel, job: steps.inject(flits), flits }];
  }

  /** Of one VC, or of all those of its port. */
  private stall(candidates: readonly number[]): BurstStep[] {
    const { dice, network, settings } = this;
    if (candidates.length === 0) return [];
    const channel = dice.pick(candidates);
    const { port, role } = network.laneOf(channel);
    const isBeside = (other: number): boolean =>
      network.nodeOf(other) === network.nodeOf(channel) &&
      network.laneOf(other).port === port &&
      network.laneOf(other).role === role;
    const channels = dice.chance(0.5) ? [channel] : [...new Set(candidates.filter(isBeside))];
    return [
      { kind: 'stall', channels, cycles: dice.between(1, dice.pick([4, settings.gap, 3 * settings.gap])) },
    ];
  }

  private betweenPorts(alone: Alone, common: number | undefined): BurstStep {
    const { dice, network } = this;
    const { steps, packets } = network.design;
    const inputs = alone.inputs.filter((input) => alone.outputsFrom(input).length > 0);
    if (inputs.length === 0) throw new InputError('no input of this router leads to an output');
    const port = dice.pick(inputs);
    const outputs = alone.outputsFrom(port);
    const output = common === undefined ? dice.pick(outputs) : outputs[common % outputs.length];
    const channel = dice.pick(port === 'inject' ? network.channels(0, port) : network.edgeChannels(0, port));
    const [length, seed] = [packets.length(dice.between(1, this.settings.words + 1)), dice.below(2 ** 32)];
    const flits = alone.flits({
      to: alone.destination(port, output, seed),
      vc: network.laneOf(channel).vc,
      length,
      seed,
    });
    return { kind: 'inject', channel, job: steps.inject(flits), flits };
  }

  private send(common: number | undefined): BurstStep {
    const { dice, network, settings } = this;
    const { steps, packets } = network.design;
    for (let attempt = 1; ; attempt++) {
      const [from, own] = this.way(dice);
      const to = common === undefined || attempt > 1 ? own : this.way(new Dice(common))[1];
      // No word is 0, which some chips take for a tail.
      const data = dice.some(1, settings.words, () => dice.bits(packets.wordBits) || 1n);
      const plain = { from, to: [to], data, extras: {} };
      const send = steps.vary?.(plain, dice, settings.programs) ?? plain;
      try {
        return { kind: 'send', channel: network.channels(from, 'inject')[0], job: steps.send(send), send };
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        if (attempt === ATTEMPTS)
          throw new InputError(`the chip takes none of these packets: ${error.reason}`);
      }
    }
  }

  /** Two hosts whose way, in the order of the dimensions or now and then in its reverse, leads through the router. */
  private way(dice: Dice): [from: number, to: number] {
    const { topology } = this.network;
    const own = topology.coordinates(topology.pointOf(this.node));
    const [turn, reversed] = [dice.below(own.length), dice.chance(0.2)];
    const ends = own.map((at, d) => {
      const [side, sign] = [topology.size[d], dice.pick([-1, 1])];
      const moved = (way: number, far: number): number => {
        const place =
          at +
          way * (dice.chance(far) ? dice.below(side) : dice.pick(d === turn ? [0, 1, 1, 1, 2] : [0, 0, 1]));
        return topology.kind === 'torus' ? (place + 2 * side) % side : Math.max(0, Math.min(side - 1, place));
      };
      const isDone = d < turn !== reversed;
      return [d === turn || isDone ? moved(-sign, 0.05) : at, d === turn || !isDone ? moved(sign, 0.3) : at];
    });
    const host = (end: number): number =>
      topology.nodeAt(ends.map((pair) => pair[end])) +
      topology.points * dice.below(topology.hosts / topology.points);
    return [host(0), host(1)];
  }
}

/** The numbers that a step keeps in memory until its turn. */
export function queuedWords({ layout }: Network, step: BurstStep): number {
  return 'job' in step ? step.job.length : 'table' in step ? step.table.ticks * layout.inputs.words : 0;
}

/**
 * Most of the packets pass through the router `node`. Throws an `InputError` if the chip takes no packet, or if the
 * steps would fill the memory.
 */
export function burstSteps(network: Network, node: number, settings: BurstSettings): BurstStep[] {
  const steps: BurstStep[] = [];
  let queued = 0;
  for (const step of new Bursts(network, node, settings).steps()) {
    queued += queuedWords(network, step);
    if (queued > MAX_QUEUED_WORDS)
      throw new InputError(
        `this traffic queues more than ${thousands(MAX_QUEUED_WORDS)} words; give it fewer packets`,
      );
    steps.push(step);
  }
  return steps;
}
