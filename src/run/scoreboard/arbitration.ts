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

/**
 * Finds the packets that rivals pass again and again while they are at the front of their input. Every such pass is
 * counted. It is held against the arbiter only if the rival came after the packet had waited there for `quiet` ticks.
 */
export class Arbitration {
  /** For each packet, by input: how many later ones have passed it, and how many of those surely had it for a rival. */
  private readonly overtakes = new WeakMap<Obligation, { all: number; sure: number }[]>();
  /** For each input that was empty and in debt when last looked at, since when. */
  private closedSince = new Map<number, number>();
  private departures = 0;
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
      if (winner.ticks[0] <= waiting.ticks[0]) continue;
      const outputs = waiting.pending.flat().flatMap((exit) => (exit.detour ? [] : exit.outputs));
      if (!outputs.includes(output)) continue;
      const counts = this.overtakes.get(waiting) ?? [];
      const passes = (counts[winner.at] ??= { all: 0, sure: 0 });
      this.overtakes.set(waiting, counts);
      const since = Math.max(waiting.ticks[waiting.ticks.length - 1], this.frontSince.get(waiting) ?? 0);
      // A packet that has not all entered may be waiting for its sender.
      const isReady = waiting.whole || (monitor.refuses?.(waiting.at) ?? true);
      passes.all++;
      if (isReady && winner.ticks[0] >= since + this.quiet) passes.sure++;
      const certain =
        passes.sure > MOST_OVERTAKES &&
        waiting.copies?.length === 1 &&
        outputs.every((each) => each === output) &&
        monitor.arbiter(winner.at) <= monitor.arbiter(waiting.at) &&
        !mayBeBlocked.has(waiting.at) &&
        !doubtful.has(waiting) &&
        !doubtful.has(winner);
      if ((certain || passes.all > MANY_OVERTAKES) && !found?.certain)
        found = { waiting, times: passes.sure, certain };
    }
    return found;
  }

  /** Takes a flit that has entered. */
  enter(input: number): void {
    this.closedSince.delete(input);
  }

  /**
   * Call as each packet leaves. Gives an empty input that has owed its sender a credit or an answer for `quiet` ticks,
   * while many packets of others have passed. The pins do not show whether that sender has a packet.
   */
  closedInput(inside: readonly Obligation[], tick: number): number | undefined {
    const { monitor, closedSince } = this;
    if (!monitor.arbiter || ++this.departures % MANY_OVERTAKES !== 0) return undefined;
    const closed = monitor
      .debts()
      .flatMap((debt) =>
        'input' in debt && !inside.some(({ at, due }) => due && at === debt.input) ? debt.input : [],
      );
    this.closedSince = new Map(closed.map((input) => [input, closedSince.get(input) ?? tick]));
    return closed.find((input) => tick - (closedSince.get(input) ?? tick) >= this.quiet);
  }
}
