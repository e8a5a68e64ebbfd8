import { InputError, type Failure } from '../../base/errors.js';
import { plural } from '../../base/text.js';
import type { TraceBatch } from '../../core/batch.js';
import type { CompareLevel } from '../../core/chip.js';
import type { Network } from '../../core/network.js';
import type { Exit, Forwarding, PortListener, PortMonitor } from '../../core/ports.js';
import type { TimedFailure } from '../../trace/channel-failure.js';
import { NodePins } from '../../trace/node-pins.js';
import { Arbitration } from './arbitration.js';
import { claimsFor, Matching, type Claim } from './matching.js';
import { hasContent, Obligation, type Crossing } from './obligation.js';
import { portName, Reports, type Finding } from './report.js';

/** A router may act on a view of its outputs that is so many ticks old. */
const REGISTERED_READY = 4;

export interface ScoreboardSettings {
  /** At `packet`, the order of packets, the links that they take and the arbiters are not judged. */
  readonly compare: CompareLevel;
  /** In ticks. A sound router that nothing holds up moves a flit within this time. */
  readonly quiet: number;
  /** Another check makes sure that every packet reaches its host. */
  readonly accounting: boolean;
  /** No input of the router comes from a board, itself included. */
  readonly emulatedNeighbours?: boolean;
  /** Whether the router's outputs have equalled the model's in every tick up to this one. */
  readonly equalsModel: (tick: number) => boolean;
  readonly unjudged: Set<string>;
}

const PASSED_OVER =
  'a packet that was passed over again and again, but may have been waiting for something else';
const TOO_MANY_EQUAL = 'too many equal packets were inside it to tell which one left';
const CUT = 'it was reset in the middle of a packet';
/** So many packets are kept that have left, to recognise a repeat, and so many that may have been discarded. */
const REMEMBERED = 64;

/**
 * Holds one router to the packets that enter it: each must leave once, whole, unmixed and in its turn, by a legal
 * output. A chip's `PortMonitor` supplies the flits and the rules.
 */
export class Scoreboard implements PortListener {
  readonly monitor: PortMonitor;
  readonly pins: NodePins;
  /** The first thing that the router did wrong. */
  violation: TimedFailure | undefined;
  /** A way that the compare level allows, and that is the likely cause if the run fails before its packet has `arrived`. */
  tolerated: { readonly failure: Failure; readonly arrived: boolean } | undefined;
  /** Why the scoreboard could not follow the router to the end, if it could not. */
  gap: string | undefined;
  /** The gap is a fault that the board shares with its model, under a legal stimulus. Either both are wrong, or the monitor is. */
  disputed = false;
  /** How the stimulus broke the router's protocol, if it did. */
  distrusted: string | undefined;
  /** Something that it could follow, and not judge. */
  doubt: string | undefined;
  /** The tick that is observed next, and the last in which a flit entered or left. */
  tick = 0;
  lastActive = 0;
  private readonly reports: Reports;
  private readonly arbitration: Arbitration;
  private readonly links: ReadonlySet<string>;
  private readonly matching = new Matching((claim) => this.retire(claim));
  /** In the order in which they entered. They stay until every match with them is final. */
  private inside: Obligation[] = [];
  private readonly gone: Obligation[] = [];
  private entering: (Obligation | undefined)[] = [];
  private leaving: (Crossing | undefined)[] = [];
  /** Why its own findings do not count against the router. */
  private excuse: string | undefined;
  private forward: Forwarding | undefined;
  /** A flit has crossed while the monitor had no `forward`, so what the router holds is no longer known. */
  private onlyCounts = false;
  private packets = 0;
  private lastReset = 0;
  private longest = 0;
  /** Flits in less flits out. */
  private surplus = 0;

  constructor(
    private readonly network: Network,
    readonly node: number,
    private readonly settings: ScoreboardSettings,
  ) {
    const monitor = network.design.ports?.(this, node, network.routerAt(node));
    if (!monitor)
      throw new InputError(`${network.chip.name} has no \`ports\`, so a scoreboard cannot watch it`);
    this.monitor = monitor;
    this.forward = monitor.forward;
    this.pins = new NodePins(network.layout, node);
    this.reports = new Reports(network, monitor);
    this.arbitration = new Arbitration(monitor, settings.quiet);
    const leadsOn = (channel: number): boolean =>
      network.laneOf(channel).role === 'link' && network.neighbour(channel) >= 0;
    this.links = new Set(network.ports(node).filter((port) => network.channels(node, port).some(leadsOn)));
  }

  get emulatedNeighbours(): boolean {
    return this.settings.emulatedNeighbours ?? false;
  }

  get onlySends(): boolean {
    return this.settings.accounting;
  }

  /** Whether it has neither lost track nor found a fault. */
  get judging(): boolean {
    return this.gap === undefined && !this.violation;
  }

  /** Whether the monitor has said what must become of every flit so far. */
  get hasRules(): boolean {
    return this.forward !== undefined;
  }

  /** Whether it is still comparing packets. */
  get following(): boolean {
    return this.hasRules && this.judging;
  }

  /** Whether the router holds a packet that could leave. If it is not being followed, whether it may. */
  get holding(): boolean {
    return this.following ? this.inside.some((each) => each.whole && each.due) : this.surplus > 0;
  }

  /** Whether flits may be waiting inside it, also those of a packet that has not all entered. */
  get hasFlits(): boolean {
    return (
      this.holding ||
      (this.surplus > 0 && (this.unfinished || this.inside.some(({ pending }) => pending.length > 0)))
    );
  }

  /** Whether any packet is inside the router, or half-way in or out. */
  get unfinished(): boolean {
    return this.following && (this.inside.some(({ due }) => due) || this.leaving.some(Boolean));
  }

  /** Whether it is `unfinished`, or has yet to return a credit or to take a flit. */
  get owing(): boolean {
    return this.unfinished || (this.judging && this.monitor.debts().length > 0);
  }

  /** Takes the run's next batch, as far as the first violation. */
  accept(batch: TraceBatch): TimedFailure | undefined {
    return this.pins.play(batch, () => this.observe());
  }

  /** Takes one tick, from `pins.words`. */
  observe(): TimedFailure | undefined {
    const { monitor } = this;
    monitor.observe(this.pins.words);
    const { forward } = monitor;
    if (forward && forward !== this.forward && !this.onlyCounts) {
      this.forward = forward;
      // A packet that seems to have left may yet turn out to be inside, if an equal one left in its place.
      for (const obligation of this.inside) obligation.allow(forward);
    }
    this.tick++;
    return this.violation;
  }

  enter(input: number, flit: bigint, isTail: unknown): void {
    this.count(1);
    const { forward, entering } = this;
    if (!forward || !this.following) return;
    this.arbitration.enter(input);
    const obligation = entering[input] ?? new Obligation(input, this.packets++, forward);
    if (obligation.flits.length === 0) {
      // An earlier rival has been marked by a later one.
      const rival = this.inside.findLast(({ due }) => due);
      if (rival) rival.metRival = obligation.metRival = true;
      this.inside.push(obligation);
    }
    this.extend(obligation, flit, isTail);
    this.longest = Math.max(this.longest, obligation.flits.length);
    entering[input] = isTail ? undefined : obligation;
    if (!isTail || !this.isDefined(obligation)) return;
    const { pending } = obligation;
    if (pending.length === 0) this.remove(obligation);
    // Such a packet may never be seen again.
    for (const exits of pending)
      for (const { optional, unjudged } of exits) if (optional && unjudged) this.leaveUnjudged(unjudged);
    if (!obligation.due && pending.length > 0) this.forgetDiscarded();
  }

  leave(output: number, flit: bigint, isTail: unknown): void {
    this.count(-1);
    const { leaving } = this;
    if (!this.following) return;
    const packet = leaving[output] ?? { at: output, flits: [], ticks: [], whole: false };
    this.extend(packet, flit, isTail);
    leaving[output] = isTail ? undefined : packet;
    if (isTail) this.match(packet);
    // No router adds flits to a packet, so this one might never end.
    else if (packet.flits.length > this.longest) this.checkOpenPackets();
  }

  reset(): void {
    this.checkOpenPackets();
    if (this.unfinished)
      this.leaveUnjudged('a reset cleared the board, so the flits inside it were never seen again');
    else if (this.lastReset < this.lastActive && this.owing)
      this.leaveUnjudged('what the board still owed its neighbours when it was reset');
    this.lastReset = this.tick;
    if (this.entering.some(Boolean) || this.leaving.some(Boolean)) {
      // A packet that was cut off at rest leaves the neighbours with half of it, but the router itself starts afresh.
      const atRest = this.tick - this.lastActive > this.settings.quiet && this.monitor.debts().length === 0;
      if (atRest) this.distrusted ??= CUT;
      else this.distrust(CUT);
    }
    this.matching.close();
    [this.inside, this.entering, this.leaving, this.surplus] = [[], [], [], 0];
  }

  distrust(reason: string): void {
    this.distrusted ??= reason;
    this.excuse ??= reason;
  }

  violate(summary: string, port?: string): void {
    this.fail({ kind: 'protocol', summary, port, details: [] });
  }

  alarm(summary: string, pin: string): void {
    this.violation ??= {
      tick: this.tick,
      failure: this.failureOf({ kind: 'protocol', summary, pin, details: [] }),
    };
  }

  leaveUnjudged(what: string): void {
    this.settings.unjudged.add(what);
  }

  /** Checks the packets that have begun to leave, as far as they have got. */
  checkOpenPackets(): void {
    for (const packet of this.leaving) {
      if (packet && this.following && !this.isAmong(packet, this.inside)) this.noteUnexplained(packet);
    }
  }

  /** For a network in which nothing moves or is seen to wait: the failure for the packets inside this router, if any. */
  blockage(): Failure | undefined {
    if (!this.following || !this.holding) return undefined;
    const held = this.inside.filter(({ due }) => due);
    const summary = `blocked: the router holds ${plural(held.length, 'packet')}`;
    if (!this.settings.equalsModel(this.tick))
      return this.failureOf({ kind: 'blocked', summary, ...this.describeHeld(held) });
    this.gap = 'the model holds nothing where the scoreboard expects a packet';
    this.disputed = this.excuse === undefined;
    return undefined;
  }

  /** For a network at rest. If the router is empty, no later packet can be taken for an earlier one. */
  rest(): void {
    if (!this.unfinished) this.matching.close();
  }

  /** For a network whose every packet has reached its host, by whatever way. */
  allArrived(): void {
    this.tolerated &&= { ...this.tolerated, arrived: true };
    this.doubt = undefined;
  }

  /** For the end of a run. An empty router must have returned every credit and acknowledged every flit. */
  checkAtRest(): void {
    this.checkOpenPackets();
    if (this.unfinished || this.holding) return;
    this.matching.close();
    for (const debt of this.monitor.debts()) {
      const finding = this.reports.unpaid(debt);
      if ('input' in debt && this.mayHoldUp(debt.input)) this.leaveUnjudged(`why, ${finding.summary}`);
      else this.fail({ ...finding, tick: this.lastActive });
    }
  }

  /** For the end of a run. A router whose packets are not followed may owe a credit for one that it still holds. */
  noteDebts(): void {
    if (!this.judging || this.following) return;
    for (const debt of this.monitor.debts()) this.leaveUnjudged(`why, ${this.reports.unpaid(debt).summary}`);
  }

  /** For a router that has been drained. */
  checkDrained(): void {
    this.checkAtRest();
    if (!this.unfinished) return;
    const held = this.inside.filter(({ due }) => due);
    const cut = this.leaving.find(Boolean);
    if (held.length > 0 && held.every(({ at, number }) => this.mayHoldUp(at, number)))
      this.distrust('it was given a packet that it may keep');
    const summary = cut
      ? `flit ${cut.flits.length + 1} of a packet is missing, and the packet has no end`
      : `${plural(held.length, 'packet')} entered and never left, though every output was accepted`;
    const refusal = held.some(({ whole }) => whole) ? undefined : this.monitor.debts().at(0);
    if (refusal) this.fail({ ...this.reports.unpaid(refusal), tick: this.lastActive });
    else if (held.length > 0)
      this.fail({
        kind: 'lost',
        summary,
        tick: cut?.ticks.at(-1) ?? held[0].ticks[0],
        ...this.describeHeld(held),
      });
    else if (cut) this.fail(this.reports.unexplained(cut, [], this.gone));
  }

  /** Whether an input has a packet, up to this number, whose fate is open. It may rightly stay, and hold the input up. */
  private mayHoldUp(input: number, last = Infinity): boolean {
    return this.inside.some(
      ({ at, number, pending }) =>
        at === input &&
        number <= last &&
        pending.flat().some(({ optional, unjudged }) => optional && unjudged),
    );
  }

  /** Notes a flit that enters or leaves. One for which the monitor has no rules ends the following of packets. */
  private count(change: 1 | -1): void {
    this.surplus += change;
    this.lastActive = this.tick;
    if (this.onlyCounts) return;
    const { forward } = this.monitor;
    if (forward) return void (this.forward ??= forward);
    this.matching.close();
    [this.onlyCounts, this.forward, this.inside, this.entering, this.leaving] = [true, undefined, [], [], []];
  }

  /** A monitor in JavaScript may give `isTail` as the masked bit. */
  private extend(packet: Crossing, flit: bigint, isTail: unknown): void {
    packet.flits.push(flit);
    packet.ticks.push(this.tick);
    packet.whole = Boolean(isTail);
  }

  private match(packet: Crossing): void {
    const { matching, monitor, reports, settings } = this;
    const { port } = monitor.outputs[packet.at];
    const claims = claimsFor(packet, this.inside, {
      mayUse: (exit) => this.mayUse(exit, packet.at),
      openChoices: matching.openChoices,
    });
    const onePort = claims.every(({ obligation, copy }) =>
      obligation.copies?.[copy].every(({ outputs }) =>
        outputs.every((output) => monitor.outputs[output].port === port),
      ),
    );
    let claim = matching.add(claims, onePort ? port : undefined);
    const early = claims.find(({ obligation, copy }) => !obligation.matched[copy]);
    if (claim === 'impossible' && early) {
      const passed = early.after?.obligation.matched[early.after.copy] ? undefined : early.after;
      if (settings.compare !== 'packet')
        return this.fail(reports.outOfOrder(packet, early.obligation, passed?.obligation));
      matching.ordered = false;
      claim = matching.add(claims, undefined);
    }
    if (claim === 'impossible') return this.noteUnexplained(packet);
    if (claim === 'unknown') return void (this.gap = TOO_MANY_EQUAL);

    this.noteExit(claim);
    if (settings.compare !== 'packet') this.checkArbitration(packet, claim.obligation, claims);
    if (matching.openChoices > 0 && !this.inside.some(({ whole, pending }) => !whole || pending.length > 0))
      matching.close();
  }

  /** Whether a packet that has left, or begun to, could be one of these. */
  private isAmong(packet: Crossing, obligations: readonly Obligation[]): boolean {
    return obligations.some((obligation) =>
      (obligation.copies ?? [])
        .flat()
        .some((exit) => this.mayUse(exit, packet.at) && hasContent(packet, obligation, exit)),
    );
  }

  /** For a packet that is none of those inside. It may be one that a guess has given to another. */
  private noteUnexplained(packet: Crossing): void {
    if (this.isAmong(packet, this.matching.guessed)) this.gap = TOO_MANY_EQUAL;
    else this.fail(this.reports.unexplained(packet, this.inside, this.gone));
  }

  /** At the `packet` level a router may send a packet on by any link that leads to a neighbour. */
  private mayUse({ outputs }: Exit, output: number): boolean {
    const { port } = this.monitor.outputs[output];
    return outputs.includes(output) || (this.settings.compare === 'packet' && this.links.has(port));
  }

  /** Whether an output that a packet is bound for has had no room since just before the packet entered. */
  private wasRefused({ copies = [], ticks }: Obligation): boolean {
    const since = this.tick - ticks[0] + REGISTERED_READY;
    return copies
      .flat()
      .some(
        ({ needsRival, outputs }) =>
          !needsRival && outputs.some((output) => (this.monitor.openFor?.(output) ?? Infinity) <= since),
      );
  }

  private noteExit({ packet, obligation, exit }: Claim): void {
    if (exit.unjudged) this.leaveUnjudged(exit.unjudged);
    if (exit.needsRival && !obligation.metRival && !this.wasRefused(obligation))
      this.fail(this.reports.deflected(packet, obligation));
    const isLegal = exit.outputs.includes(packet.at);
    if (!isLegal)
      this.doubt = 'a packet left by another link than it should, and nothing shows that it arrives';
    if ((isLegal && !exit.detour) || this.tolerated?.arrived === false) return;
    const { reports } = this;
    const finding = isLegal
      ? reports.detour(packet, obligation)
      : reports.misrouted(packet, obligation, [exit]);
    this.tolerated = { failure: this.failureOf(finding), arrived: false };
  }

  private checkArbitration(packet: Crossing, winner: Obligation, claims: readonly Claim[]): void {
    const candidates = claims.map(({ obligation }) => obligation);
    const starved = this.arbitration.leave(this.inside, winner, candidates, packet, this.leaving);
    const closed = this.arbitration.closedInput(this.inside, this.tick);
    if (closed !== undefined)
      this.leaveUnjudged(
        `whether the input ${portName(this.monitor.inputs[closed])} got its turn, since it was long empty and closed`,
      );
    if (!starved) return;
    const unjudged = this.monitor.arbitrationUnjudged ?? (starved.certain ? undefined : PASSED_OVER);
    if (unjudged) this.leaveUnjudged(unjudged);
    else this.fail(this.reports.passedOver(starved.passing, starved.waiting, starved.rival, starved.times));
  }

  private forgetDiscarded(): void {
    const discardable = this.inside.filter(({ due, pending }) => !due && pending.length > 0);
    if (discardable.length <= REMEMBERED) return;
    this.remove(discardable[0]);
    this.distrust('it was given too many packets that it may discard to follow them all');
  }

  private retire(claim: Claim): void {
    const { obligation, copy } = claim;
    // It may not be the claim that was first taken.
    this.noteExit(claim);
    if (!obligation.final.includes(copy)) obligation.final.push(copy);
    if (obligation.final.length === obligation.copies?.length) this.remove(obligation);
  }

  private remove(obligation: Obligation): void {
    this.inside = this.inside.filter((other) => other !== obligation);
    if (this.gone.push(obligation) > REMEMBERED) this.gone.shift();
  }

  private isDefined(obligation: Obligation): boolean {
    if (!obligation.copies)
      this.gap ??= `the chip does not define what becomes of a packet that entered at ${portName(this.monitor.inputs[obligation.at])} in cycle ${this.network.cycleOf(obligation.ticks[0])}`;
    return obligation.copies !== undefined;
  }

  private describeHeld(held: readonly Obligation[]): Pick<Finding, 'port' | 'details'> {
    return this.reports.stillInside(
      held,
      this.leaving.filter((packet) => packet !== undefined),
    );
  }

  /** A finding counts against the router only if its stimulus was legal, and if the model would not have done the same. */
  private fail(finding: Finding): void {
    if (!this.judging || !this.inside.every((each) => this.isDefined(each))) return;
    const excuse = this.settings.equalsModel(this.tick) ? 'the model does the same' : this.excuse;
    if (excuse === undefined) this.violation = { tick: this.tick, failure: this.failureOf(finding) };
    else if (this.forward) this.gap = `${finding.summary}, but ${excuse}`;
    else this.leaveUnjudged(`this, since ${excuse}: ${finding.summary}`);
    this.disputed = this.gap !== undefined && this.excuse === undefined;
  }

  private failureOf({ kind, summary, tick = this.tick, ...rest }: Finding): Failure {
    const { network } = this;
    return { kind, summary, cycle: network.cycleOf(tick), node: network.topology.name(this.node), ...rest };
  }
}
