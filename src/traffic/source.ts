import type { PacketSource } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { fraction, mix } from '../core/random.js';
import type { State } from '../core/state.js';
import type { Pattern } from './patterns.js';
import { RandomStalls } from './stalls.js';

export interface SourceSettings {
  readonly pattern: Pattern;
  /** Flits a host a cycle, and the hosts that have a load of their own. */
  readonly load: number;
  readonly hostLoads?: ReadonlyMap<number, number>;
  /** Flits a packet; legal for the chip. */
  readonly length: number;
  /** A second legal length, and the share of packets that have it. */
  readonly mixed?: { readonly length: number; readonly share: number };
  /** The mean number of packets that follow one another without a gap. Default 1. */
  readonly burst?: number;
  /** A host with this many packets undelivered creates no more. */
  readonly outstanding?: number;
  /** The share of the time that each `eject` channel is stalled. */
  readonly stall?: number;
  /** Packets are created for this many cycles after boot. */
  readonly cycles: number;
  readonly seed: number;
}

/** A packet's draws. Its words follow from 2 on. */
const GAP = 0;
const DESTINATION = 1;
const FIRST_WORD = 2;
const LENGTH = -2;
const BURST = -3;

export function meanLength({ length, mixed }: Pick<SourceSettings, 'length' | 'mixed'>): number {
  return length + (mixed ? mixed.share * (mixed.length - length) : 0);
}

/**
 * Each host creates a packet, or a burst, in each cycle with a fixed probability. A packet follows from the seed, its
 * host and its number alone, so a run with a slower board is offered exactly the packets of its reference.
 */
export class BernoulliSource implements PacketSource {
  readonly stalls: RandomStalls | undefined;
  /** For each host, the hash that its next packet's draws start from, that packet's number and its cycle. */
  private readonly hashes: Int32Array;
  private readonly numbers: Int32Array;
  private readonly cycles: Float64Array;
  private readonly undelivered: Int32Array;
  /** For each host, the logarithm of the chance that a cycle between bursts starts none. */
  private readonly logMiss: Float64Array;
  private readonly limit: number;
  private readonly burst: number;

  constructor(
    private readonly network: Network,
    private readonly settings: SourceSettings,
    state: State,
  ) {
    const { hosts, design } = network;
    const { load, hostLoads, burst = 1, outstanding = Infinity } = settings;
    const length = meanLength(settings);
    [this.limit, this.burst] = [outstanding, burst];
    // A burst and the gap after it must together last as long as its flits take at the load.
    const meanGap = (host: number): number =>
      (burst * length) / (hostLoads?.get(host) ?? load) - (burst - 1) * length;
    this.logMiss = new Float64Array(hosts).map((_, host) => Math.log1p(-Math.min(1, 1 / meanGap(host))));
    const end = design.bootTicks + settings.cycles * design.ticksPerCycle;
    this.stalls = settings.stall ? new RandomStalls(network, settings.seed, settings.stall, end) : undefined;
    this.hashes = state.int32(hosts);
    this.numbers = state.int32(hosts);
    this.cycles = state.float64(hosts).fill(-1);
    this.undelivered = state.int32(hosts).fill(-1);
    for (let host = 0; host < hosts; host++) this.advance(host);
  }

  created(host: number): number {
    const { bootTicks, ticksPerCycle } = this.network.design;
    const due = this.cycles[host] < this.settings.cycles && this.undelivered[host] < this.limit;
    return due ? bootTicks + this.cycles[host] * ticksPerCycle : Infinity;
  }

  length(host: number): number {
    const { length, mixed } = this.settings;
    return mixed && fraction(mix(this.hashes[host], LENGTH)) < mixed.share ? mixed.length : length;
  }

  destination(host: number): number {
    return this.settings.pattern(host, mix(this.hashes[host], DESTINATION));
  }

  word(host: number, index: number): number {
    return mix(this.hashes[host], FIRST_WORD + index);
  }

  advance(host: number): void {
    const inBurst =
      this.burst > 1 && this.numbers[host] > 0 && fraction(mix(this.hashes[host], BURST)) * this.burst > 1;
    const previousLength = inBurst ? this.length(host) : 0;
    const hash = (this.hashes[host] = mix(mix(this.settings.seed, host), this.numbers[host]++));
    const logMiss = this.logMiss[host];
    // The gap between successes is geometric, so one draw replaces one a cycle.
    this.cycles[host] +=
      previousLength ||
      (logMiss < 0 ? 1 + Math.floor(Math.log(fraction(mix(hash, GAP))) / logMiss) : Infinity);
    this.undelivered[host]++;
  }

  /** Tells a host, in `tick`, that one of its packets has arrived. A packet that it held back is created now. */
  delivered(host: number, tick: number): void {
    const { network } = this;
    if (this.undelivered[host]-- < this.limit) return;
    this.cycles[host] = Math.max(this.cycles[host], network.cycleOf(tick - network.design.bootTicks));
  }
}
