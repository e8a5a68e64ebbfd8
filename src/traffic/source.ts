import type { PacketSource } from '../core/chip.js';
import type { Network } from '../core/network.js';
import { fraction, mix } from '../core/random.js';
import type { State } from '../core/state.js';
import type { Pattern } from './patterns.js';

export interface SourceSettings {
  readonly pattern: Pattern;
  /** Flits a host a cycle. */
  readonly load: number;
  /** Flits a packet; legal for the chip. */
  readonly length: number;
  /** Packets are created for this many cycles after boot. */
  readonly cycles: number;
  readonly seed: number;
}

const GAP = 0;
const DESTINATION = 1;
const FIRST_WORD = 2;

/**
 * Each host creates a packet in each cycle with probability load / length. A packet follows from the seed, its
 * host and its number alone, so a run with a slower board is offered exactly the packets of its reference.
 */
export class BernoulliSource implements PacketSource {
  readonly length: number;
  /** For each host, the hash that its next packet's draws start from, that packet's number and its cycle. */
  private readonly hashes: Int32Array;
  private readonly numbers: Int32Array;
  private readonly cycles: Float64Array;
  private readonly logMiss: number;

  constructor(
    private readonly network: Network,
    private readonly settings: SourceSettings,
    state: State,
  ) {
    const { hosts } = network.topology;
    this.length = settings.length;
    this.logMiss = Math.log1p(-Math.min(1, settings.load / settings.length));
    this.hashes = state.int32(hosts);
    this.numbers = state.int32(hosts);
    this.cycles = state.float64(hosts).fill(-1);
    for (let host = 0; host < hosts; host++) this.advance(host);
  }

  created(host: number): number {
    const { bootTicks, ticksPerCycle } = this.network.design;
    return this.cycles[host] < this.settings.cycles
      ? bootTicks + this.cycles[host] * ticksPerCycle
      : Infinity;
  }

  destination(host: number): number {
    return this.settings.pattern(host, mix(this.hashes[host], DESTINATION));
  }

  word(host: number, index: number): number {
    return mix(this.hashes[host], FIRST_WORD + index);
  }

  advance(host: number): void {
    const hash = (this.hashes[host] = mix(mix(this.settings.seed, host), this.numbers[host]++));
    // The gap between successes is geometric, so one draw replaces one a cycle.
    this.cycles[host] +=
      this.settings.load > 0 ? 1 + Math.floor(Math.log(fraction(mix(hash, GAP))) / this.logMiss) : Infinity;
  }
}
