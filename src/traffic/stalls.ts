import type { Network } from '../core/network.js';
import { below, fraction, mix } from '../core/random.js';

/** A channel keeps to one of these periods for the longest of them. Short stalls try the handshake, and long ones fill buffers. */
const PERIODS = [8, 32, 128];
const LONGEST = 128;

export interface Stall {
  readonly channel: number;
  readonly start: number;
  readonly ticks: number;
}

/**
 * Seeded stalls before tick `end`: of each `eject` channel for this `share` of the time, and of each channel from a host
 * for half of that, so that packets have gaps.
 */
export class RandomStalls {
  constructor(
    private readonly network: Network,
    private readonly seed: number,
    private readonly share: number,
    readonly end: number,
  ) {}

  has(channel: number, tick: number): boolean {
    const { start, ticks } = this.near(channel, tick);
    return tick >= start && tick < start + ticks;
  }

  /** Those that start before a tick. */
  before(tick: number): Stall[] {
    const { lanes, topology } = this.network;
    const stalls = new Map<string, Stall>();
    for (let channel = 0; channel < topology.nodes * lanes.length; channel++) {
      for (let at = 0; at < tick; at += PERIODS[0]) {
        const stall = this.near(channel, at);
        if (stall.ticks > 0 && stall.start < tick) stalls.set(`${channel} ${stall.start}`, stall);
      }
    }
    return [...stalls.values()];
  }

  /** The one stall of the period that a tick is in. It may have no ticks. */
  private near(channel: number, tick: number): Stall {
    const lane = this.network.laneOf(channel);
    const share = lane.unstoppable
      ? 0
      : lane.role === 'eject'
        ? this.share
        : this.network.isFromHost(lane)
          ? this.share / 2
          : 0;
    const hash = mix(mix(~this.seed, channel), Math.floor(tick / LONGEST));
    const period = PERIODS[below(hash, PERIODS.length)];
    const first = tick - (tick % period);
    const draw = mix(hash, first);
    const ticks = Math.round(period * (share + Math.min(share, 1 - share) * (2 * fraction(draw) - 1)));
    const start = first + below(mix(draw, 0), period - ticks + 1);
    return {
      channel,
      start,
      ticks: Math.min(ticks, this.end - start),
    };
  }
}
