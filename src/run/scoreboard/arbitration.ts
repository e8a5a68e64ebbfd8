import type { PortMonitor } from '../../core/ports.js';
import { hasContent, type Crossing, type Obligation } from './obligation.js';

/** A round-robin arbiter lets one packet of each rival pass. One more allows for a buffer behind the arbiter. */
const MOST_OVERTAKES = 2;
/** Where no bound is certain, this many still call for a note. */
const MANY_OVERTAKES = 8;

export interface Starvation {
  readonly waiting: Obligation;
  /** The latest packet that passed it, that one's input, and how many of that input have. */
  readonly passing: Crossing;
  readonly rival: number;
  readonly times: number;
  /** No round-robin arbiter does that. Otherwise the packet may have been waiting for something else. */
  readonly certain: boolean;
}

const mayBe = (open: Crossing | undefined, obligation: Obligation): boolean =>
  open !== undefined &&
  obligation.pending
    .flat()
    .some((exit) => exit.outputs.includes(open.at) && hasContent(open, obligation, exit));

/** What has happened at an output while a packet was the first of its input to want it. */
interface Wait {
  /** By input: the later packets that have passed it, and those of them that surely had it for a rival. */
  readonly passes: { all: number; sure: number }[];
  /** The flits that have left since it was ready at the front of its input, and when they made a quiet window. */
  flits: number;
  patientUntil: number;
  /** The tick of its latest flit. While more of it enters, it is not standing before the arbiter. */
  entered: number;
}

/**
 * Finds the packets that rivals pass again and again. Every such pass is counted. It is held against the arbiter only
 * if the packet surely stood before that: it was at the front of its input while `quiet` flits left by its output,
 * and the rival came after them. Flits are counted and not ticks, since a blocked output may stop a whole pipeline.
 */
export class Arbitration {
  private readonly waits = new WeakMap<Obligation, Wait>();
  /** For each input that was empty and in debt when last looked at, since when. */
  private closedSince = new Map<number, number>();
  private departures = 0;
  /** For each input, the tick in which a packet of it last finished leaving. */
  private readonly lastLeft: number[] = [];
  /** The packets that a later one of their own input has passed. */
  private readonly sidelined = new WeakSet<Obligation>();
  /** The packets that an equal one of another input may have been taken for. */
  private readonly mistakable = new WeakSet<Obligation>();
  /** For a packet that may be waiting for an exit that it is not likely to take: what is certain if it is not. */
  private readonly suspected = new WeakMap<Obligation, Starvation>();

  constructor(
    private readonly monitor: PortMonitor,
    private readonly quiet: number,
  ) {}

  /** Takes a packet that has left. It could be any of `candidates`, and is taken to be `winner`. Others are `leaving`. */
  leave(
    inside: readonly Obligation[],
    winner: Obligation,
    candidates: readonly Obligation[],
    packet: Crossing,
    leaving: readonly (Crossing | undefined)[],
  ): Starvation | undefined {
    const { monitor, sidelined, mistakable } = this;
    if (!monitor.arbiter) return undefined;
    this.lastLeft[winner.at] = packet.ticks[packet.ticks.length - 1];
    if (candidates.some(({ at }) => at !== winner.at)) for (const each of candidates) mistakable.add(each);
    // While it is open which packets have left, so is which ones are at the front.
    const isOpen = inside.some((each) => (each.due || each === winner) && mistakable.has(each));
    /** The inputs that have an earlier packet inside, and those whose earlier packet wants this output. */
    const [occupied, asking] = [new Set<number>(), new Set<number>()];
    /** Whether an input may be busy with another packet: one that is on its way out, or that the router may discard. */
    const isBusy = (input: number): boolean =>
      inside.some(
        (each) =>
          this.samePort(each.at, input) &&
          (each.due ? leaving.some((open) => mayBe(open, each)) : each.pending.length > 0),
      );
    /**
     * Whether an output may keep a packet waiting: its receiver refuses, or it is in mid-packet. For another VC of this
     * port, that counts only if the packet `isEarlier`, or two starved VCs of an input would excuse each other.
     */
    const mayKeep = (output: number, isEarlier: boolean): boolean =>
      monitor.blocks?.(output) === true ||
      (leaving[output] !== undefined &&
        (isEarlier || monitor.outputs[output].port !== monitor.outputs[packet.at].port));
    /** Another packet of the input's port may have taken its crossbar port or its buffer's front, and be waiting at another output. */
    const mayBeHeld = (waiting: Obligation): boolean =>
      monitor.blocks !== undefined &&
      inside.some(
        (each) =>
          this.samePort(each.at, waiting.at) &&
          each !== waiting &&
          each.pending
            .flat()
            .some(({ outputs }) =>
              outputs.some((at) => at !== packet.at && mayKeep(at, each.number < waiting.number)),
            ),
      );
    const suspicion = this.suspected.get(winner);
    if (suspicion?.passing.at === packet.at && !mistakable.has(winner))
      return { ...suspicion, certain: true };
    let found: Starvation | undefined;
    for (const waiting of inside) {
      if (waiting === winner || !waiting.due) continue;
      const isFront = !occupied.has(waiting.at);
      occupied.add(waiting.at);
      if (asking.has(waiting.at)) continue;
      if (waiting.at === winner.at) {
        const passed = waiting.number < winner.number ? this.overtake(waiting, winner, packet) : undefined;
        found ??= passed;
        continue;
      }
      const possible = waiting.pending.flat();
      const exits = possible.filter(({ detour, unlikely }) => !detour && !unlikely);
      if (!exits.some(({ outputs }) => outputs.includes(packet.at))) continue;
      asking.add(waiting.at);
      // A packet that has not all entered may be waiting for its sender.
      const isReady =
        isFront &&
        !isOpen &&
        !isBusy(waiting.at) &&
        (waiting.whole || (monitor.refuses?.(waiting.at) ?? true));
      const { all, sure } = this.pass(waiting, winner, packet, isReady, isReady && mayBeHeld(waiting));
      const isUnfair =
        sure > MOST_OVERTAKES &&
        waiting.copies?.length === 1 &&
        exits.every(({ outputs }) => outputs.every((each) => each === packet.at)) &&
        monitor.arbiter(winner.at) <= monitor.arbiter(waiting.at) &&
        !sidelined.has(waiting) &&
        !sidelined.has(winner);
      // It may be waiting for one of the exits that it is not likely to take.
      const certain = isUnfair && exits.length === possible.length;
      if (!isUnfair && !(isFront && all > MANY_OVERTAKES)) continue;
      const starved = { waiting, passing: packet, rival: winner.at, times: sure, certain };
      if (isUnfair && !this.suspected.has(waiting)) this.suspected.set(waiting, starved);
      if (!found?.certain) found = starved;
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
    const owing = monitor.debts().flatMap((debt) => ('input' in debt ? debt.input : []));
    const closed = [...owing, ...(monitor.shutInputs?.() ?? [])].filter(
      (input) => !inside.some(({ at, due }) => due && at === input),
    );
    // A sender that is refused on one VC may try the others in turn.
    const resting = [...closedSince.keys()].filter((input) =>
      closed.some((other) => this.samePort(input, other)),
    );
    this.closedSince = new Map(
      [...closed, ...resting].map((input) => [input, closedSince.get(input) ?? tick]),
    );
    return closed.find((input) => tick - (closedSince.get(input) ?? tick) >= this.quiet);
  }

  private samePort(a: number, b: number): boolean {
    return this.monitor.inputs[a].port === this.monitor.inputs[b].port;
  }

  private pass(
    waiting: Obligation,
    winner: Obligation,
    packet: Crossing,
    isReady: boolean,
    mayBeHeld: boolean,
  ): Wait['passes'][number] {
    const entered = waiting.ticks[waiting.ticks.length - 1];
    const wait = this.waits.get(waiting) ?? { passes: [], flits: 0, patientUntil: Infinity, entered };
    this.waits.set(waiting, wait);
    const passes = (wait.passes[winner.at] ??= { all: 0, sure: 0 });
    if (!isReady || entered !== wait.entered) {
      [wait.flits, wait.patientUntil, wait.entered] = [0, Infinity, entered];
      wait.passes.forEach((each) => (each.sure = 0));
    }
    // Its port has had a turn at this output, and an arbiter of the port's own chose another VC.
    if (this.samePort(waiting.at, winner.at))
      wait.passes.forEach((each) => each === passes || (each.sure = 0));
    if (winner.ticks[0] > waiting.ticks[0]) passes.all++;
    if (mayBeHeld) return passes;
    if (winner.ticks[0] > wait.patientUntil) passes.sure++;
    const since = Math.max(entered, this.lastLeft[waiting.at] ?? 0);
    if (isReady) wait.flits += packet.ticks.filter((tick) => tick > since).length;
    if (wait.flits >= this.quiet)
      wait.patientUntil = Math.min(wait.patientUntil, packet.ticks[packet.ticks.length - 1]);
    return passes;
  }

  /** A packet has left before an `earlier` one of its input. So it was not held up behind that, however long it waited. */
  private overtake(earlier: Obligation, winner: Obligation, packet: Crossing): Starvation | undefined {
    this.sidelined.add(earlier);
    const wasPassed = this.waits.get(winner)?.passes.some(({ all }) => all > MANY_OVERTAKES);
    return wasPassed
      ? { waiting: winner, passing: packet, rival: winner.at, times: 0, certain: false }
      : undefined;
  }
}
