import { flitRow } from '../../core/batch.js';
import type { Handshake } from '../../core/chip.js';
import type { Network } from '../../core/network.js';
import { PinCursor } from '../../trace/pin-cursor.js';
import type { History } from './history.js';

/** Loads are averaged over this many cycles. */
export const LOAD_CYCLES = 200;
/** A channel counts as blocked once no flit has crossed for this long. Shorter stalls are ordinary flow control. */
export const BLOCKED_CYCLES = 12;

/** The network in one tick: its pins, each channel's recent load, and one node's recent pins. */
export class Moment {
  readonly network: Network;
  /** The node's pins in the latest ticks, oldest first. */
  readonly waves: Int32Array[] = [];
  private readonly pins: PinCursor;
  private readonly counts = new Map<number, number>();
  private readonly moving = new Set<number>();
  private readonly cycles: number;

  constructor(
    history: History,
    readonly tick: number,
    node: number,
    waveTicks: number,
  ) {
    const network = (this.network = history.network);
    const { ticksPerCycle, flitBits } = network.design;
    const firstWave = Math.max(history.start, tick + 1 - waveTicks);
    this.pins = new PinCursor(network, history.batches(firstWave));
    for (let at = firstWave; at <= tick; at++) {
      this.pins.play(at);
      this.waves.push(this.pins.pins(node).slice());
    }

    const from = Math.max(history.start, tick + 1 - LOAD_CYCLES * ticksPerCycle);
    this.cycles = Math.max(1, (tick + 1 - from) / ticksPerCycle);
    const width = flitRow(flitBits);
    for (const { flits, start } of history.between(from, tick)) {
      for (let at = 0; at < flits.length && start + flits[at] <= tick; at += width) {
        const [when, channel] = [start + flits[at], flits[at + 1]];
        if (when >= from) this.counts.set(channel, (this.counts.get(channel) ?? 0) + 1);
        if (when > tick - BLOCKED_CYCLES * ticksPerCycle) this.moving.add(channel);
      }
    }
  }

  /** Flits/cycle on these channels together. */
  load(channels: readonly number[]): number {
    return channels.reduce((sum, channel) => sum + (this.counts.get(channel) ?? 0), 0) / this.cycles;
  }

  /** The channels that carried flits, busiest first. */
  busiest(): number[] {
    return [...this.counts].sort((a, b) => b[1] - a[1] || a[0] - b[0]).map(([channel]) => channel);
  }

  handshake(channel: number, pins = this.pins.pins(this.network.nodeOf(channel))): Handshake {
    return this.network.design.handshake(channel % this.network.lanes.length, pins);
  }

  blocked(channels: readonly number[]): boolean {
    // A shorter history cannot show that a channel has stood still for long enough.
    if (this.cycles < BLOCKED_CYCLES) return false;
    return channels.some((channel) => !this.moving.has(channel) && this.handshake(channel).blocked);
  }
}
