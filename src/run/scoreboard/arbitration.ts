import type { PortMonitor } from '../../core/ports.js';
import type { Obligation } from './obligation.js';

/** A round-robin arbiter lets one packet of each rival pass. One more allows for a buffer behind the arbiter. */
const MOST_OVERTAKES = 2;
/** Where no bound is certain, this many still call for a note. */
const MANY_OVERTAKES = 8;

export interface Starvation {
  readonly waiting: Obligation;
  readonly times: number;
  /** No round-robin arbiter does that. Otherwise the packet may have been waiting for something else. */
  readonly certain: boolean;
}

/** Finds the packets that rivals pass again and again, once they have waited for `quiet` ticks at the front of their input. */
export class Arbitration {
  /** For each packet, by input, how many have passed it. */
  private readonly overtakes = new WeakMap<Obligation, number[]>();
  /** For each packet, the tick in which the last one ahead of it finished leaving. */
  private readonly frontSince = new WeakMap<Obligation, number>();
  /** The packets that a later one of their own input has passed, or that an equal one may have been taken for. */
  private readonly doubtful = new WeakSet<Obligation>();

  constructor(
    private readonly monitor: PortMonitor,
    private readonly quiet: number,
  ) {}

  /** Takes a packet that has left by `output`. It could be any of `candidates`, and is taken to be `winner`. */
  leave(
    inside: readonly Obligation[],
    winner: Obligation,
    candidates: readonly Obligation[],
    output: number,
    tick: number,
  ): Starvation | undefined {
    const { monitor, doubtful } = this;
    if (!monitor.arbiter) return undefined;
    if (candidates.some(({ at }) => at !== winner.at)) for (const each of candidates) doubtful.add(each);
    const seen = new Set<number>();
    /** The inputs whose front may be a packet that the router is free to discard. */
    const mayBeBlocked = new Set<number>();
    let found: Starvation | undefined;
    for (const waiting of inside) {
      if (seen.has(waiting.at) || waiting === winner) continue;
      if (!waiting.due) {
        if (waiting.pending.length > 0) mayBeBlocked.add(waiting.at);
        continue;
      }
      seen.add(waiting.at);
      if (waiting.at === winner.at) {
        if (waiting.number < winner.number) doubtful.add(waiting);
        else this.frontSince.set(waiting, tick);
        continue;
      }
      const since = Math.max(waiting.ticks[waiting.ticks.length - 1], this.frontSince.get(waiting) ?? 0);
      // A packet that has not all entered may be waiting for its sender.
      if (winner.ticks[0] < since + this.quiet || !(waiting.whole || (monitor.refuses?.(waiting.at) ?? true)))
        continue;
      const outputs = waiting.pending.flat().flatMap((exit) => (exit.detour ? [] : exit.outputs));
      if (!outputs.includes(output)) continue;
      const counts = this.overtakes.get(waiting) ?? [];
      const times = (counts[winner.at] = (counts[winner.at] ?? 0) + 1);
      this.overtakes.set(waiting, counts);
      const certain =
        waiting.copies?.length === 1 &&
        outputs.every((each) => each === output) &&
        monitor.arbiter(winner.at) <= monitor.arbiter(waiting.at) &&
        !mayBeBlocked.has(waiting.at) &&
        !doubtful.has(waiting) &&
        !doubtful.has(winner);
      if (times > (certain ? MOST_OVERTAKES : MANY_OVERTAKES) && !found?.certain)
        found = { waiting, times, certain };
    }
    return found;
  }
}
