import type { Failure } from '../base/errors.js';
import { plural } from '../base/text.js';
import { diagnose } from '../core/deadlock.js';
import type { Emulator } from '../core/emulator.js';

export const DEFAULT_QUIET_WINDOW = 64;
/** In a shorter window, a flit that is passing through a sound router would count as lost. */
export const MIN_QUIET_WINDOW = 16;
/** The most cycles that `run: idle` takes. */
export const IDLE_BOUND = 1_000_000;

/** The limits of running a network to rest, in cycles. */
export interface SettlingLimits {
  readonly quietWindow: number;
  /** The longest that deliveries may go on. */
  readonly bound: number;
}

/** Says when a run has come to rest, and whether the network is then idle, stuck, livelocked or still busy. */
export class Settling {
  private readonly start: number;
  private readonly quiet: number;
  private readonly livelock: number;
  private readonly bound: number;
  /** The windows count from here at the earliest. */
  private from: number;

  constructor(
    private readonly emulator: Emulator,
    limits: SettlingLimits,
  ) {
    const { design, topology } = emulator.network;
    this.start = this.from = emulator.tick;
    this.quiet = limits.quietWindow * design.ticksPerCycle;
    this.livelock =
      (1024 + 16 * topology.diameter) * design.ticksPerCycle + this.quiet + (design.longestTransit ?? 0);
    this.bound = limits.bound * design.ticksPerCycle;
  }

  /** Depends on the emulator alone, so it can be asked ahead of the boards. */
  readonly done = (): boolean =>
    this.isQuiet() || this.isLivelocked() || this.emulator.tick - this.start >= this.bound;

  /** Once `done`: if a stall may be what holds flits up, moves the windows past its end and returns true. */
  waitOutStall(flitsOutstanding: boolean): boolean {
    const { emulator } = this;
    const since = Math.max(this.from, emulator.tick - (this.isQuiet() ? this.quiet : this.livelock));
    // The credits that a stall has held back return one a cycle, which can outlast a quiet window.
    const { releasedUntil } = emulator;
    const end = emulator.stallEndAfter(since) ?? (releasedUntil > since ? releasedUntil : undefined);
    if (end === undefined || emulator.tick - this.start >= this.bound) return false;
    if (!flitsOutstanding && emulator.waits(true).length === 0) return false;
    this.from = end;
    return true;
  }

  /** Once `done`: what is wrong, or nothing if the network is quiet and no flit is seen waiting. */
  verdict(): Failure | undefined {
    const { emulator } = this;
    const { network } = emulator;
    if (this.isQuiet()) return diagnose(network, emulator.waits(), emulator.quietSince);
    const cycle = network.cycleOf(emulator.tick);
    if (this.isLivelocked()) {
      const span = plural(network.cycleOf(emulator.tick - emulator.noProgressSince), 'cycle');
      return {
        kind: 'livelock',
        summary: `livelock: flits keep moving, but none has entered or left the network for ${span}`,
        cycle,
        details: [],
      };
    }
    const span = plural(network.cycleOf(emulator.tick - this.start), 'cycle');
    const cause =
      emulator.tick < this.from ? 'a stall still holds flits up' : 'packets are still being delivered';
    return {
      kind: 'saturation',
      summary: `not idle after ${span}: ${cause}; this is no deadlock`,
      cycle,
      details: [],
    };
  }

  private isQuiet(): boolean {
    return this.emulator.tick - Math.max(this.from, this.emulator.quietSince) >= this.quiet;
  }

  private isLivelocked(): boolean {
    return this.emulator.tick - Math.max(this.from, this.emulator.noProgressSince) >= this.livelock;
  }
}
