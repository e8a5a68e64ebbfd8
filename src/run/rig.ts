import { InconclusiveError, InputError, LinkError, RouterFailure, type Failure } from '../base/errors.js';
import type { Board } from '../board/board.js';
import { PinStream } from '../board/pin-stream.js';
import { BIRTH_ROW, truncate, type TraceBatch } from '../core/batch.js';
import type { Routers } from '../core/chip.js';
import { Emulator } from '../core/emulator.js';
import type { Fabric, Network, SourceFactory } from '../core/network.js';
import type { PinTracing } from '../core/pin-changes.js';
import type { NetlistNode } from '../netlist/node-twin.js';
import { NetlistRouters } from '../netlist/routers.js';
import type { TimedFailure } from '../trace/channel-failure.js';
import { PacketTracker, strayFailure, type Delivery } from '../trace/packets.js';
import { describeMismatch } from '../trace/pin-mismatch.js';
import { describeChoice } from './bench.js';
import { BoardMonitor, type BoardReport } from './board-monitor.js';
import type { RunOptions } from './options.js';
import { checkBoards, watchedNodes } from './placement.js';
import { PATIENCE, Scoreboards } from './scoreboard/scoreboards.js';
import { DEFAULT_QUIET_WINDOW, IDLE_BOUND, MIN_QUIET_WINDOW, Settling } from './settling.js';
import { modelDriver, type BoardSlot, type Confirmed, type Driver } from './sync/driver.js';
import { lockstepDriver, settleOutputs } from './sync/lockstep.js';
import { predictingDriver } from './sync/prediction.js';
import { Twins } from './twins.js';
import type { Evidence, TimingMiss } from './verdict.js';

/** What a vector or a traffic run asks of its rig. */
export interface RigSetup {
  readonly source?: SourceFactory;
  /** Every packet must arrive once, intact, where its header says. */
  readonly accounting: boolean;
  readonly tracesPins?: PinTracing;
  /** Whether a board, by its place among them, has been exercised before this run or may be after it. */
  readonly hasOtherRuns?: (board: number) => boolean;
}

/** A batch of ticks that every board has confirmed, with the packets that began and ended in it. */
export interface RunBatch extends TraceBatch {
  /** How many packets the hosts began to send. */
  readonly sent: number;
  readonly deliveries: readonly Delivery[];
  /** Totals since the run began. */
  readonly boards: readonly BoardReport[];
  /** If a run passes with checks that could not be judged, it ends with an empty batch that lists them. */
  readonly unjudged?: readonly string[];
}

const CUT_OFF = 'the packets and credits that were under way at a `reset`';
const UNFOLLOWED = 'what the board does with its flits beyond the expectations';

export type BatchListener = (batch: RunBatch) => void;

export interface RunCounts {
  /** Cycles that every board confirmed. */
  readonly cycles: number;
  readonly boards: readonly BoardReport[];
  /** For each board, whether a flit or an expectation reached it. */
  readonly exercised: readonly boolean[];
}

/**
 * One run of a network with its boards. The methods that move time reject with a `RouterFailure` or a `LinkError`,
 * after the listeners have had the ticks up to it.
 */
export class Rig {
  readonly emulator: Emulator;
  /** Whether there are boards whose outputs drive the network. */
  readonly driving: boolean;
  /** The run's script adds to these two. */
  readonly timingMisses: TimingMiss[] = [];
  readonly unjudged = new Set<string>();
  /** What kept the network from being idle when it last settled. */
  stuck: Failure | undefined;
  /** These get only ticks that every board has confirmed. */
  readonly listeners: BatchListener[] = [];
  /** Sees every batch before the listeners do, and can end the run within it. */
  checkPins: ((batch: TraceBatch) => TimedFailure | undefined) | undefined;
  readonly twins: Twins;
  private readonly scoreboards: Scoreboards;
  /** The nodes of which a vector has checked some output. */
  private readonly checked = new Set<number>();
  readonly slots: readonly BoardSlot[];
  private readonly monitors: readonly BoardMonitor[];
  private readonly tracker: PacketTracker;
  private driver: Driver;
  private readonly quietWindow: number;
  private confirmed = 0;
  /** When the network last settled, and whether it was then stuck or under a stall. */
  private settled = { tick: -1, heldUp: false };
  /** The boards are not to be drained: a failure has ended the run within a batch, or a reset is to empty them. */
  private brokenOff = false;
  /** A reset ends the run while the network is not empty. */
  private cutOff = false;

  constructor(
    readonly network: Network,
    boards: ReadonlyMap<number, Board>,
    private readonly setup: RigSetup,
    private readonly options: RunOptions = {},
    readonly netlists: readonly NetlistNode[] = [],
  ) {
    const { source, tracesPins, accounting } = setup;
    const { compare = network.design.defaultCompare } = options;
    const driving = (this.driving = boards.size > 0 && compare !== 'cycle');
    // Nobody vouches for a user's Verilog, so it is watched wherever it runs.
    const ownVerilog = netlists.flatMap(({ node }) => (network.routerAt(node).wrapped ? node : []));
    const nodes = [...watchedNodes(network, options.scoreboard), ...ownVerilog];
    const tracing = boards.size + nodes.length > 0 || tracesPins;
    const settings = { driven: driving ? [...boards.keys()] : [], withModels: tracing !== false };
    let routers: NetlistRouters | undefined;
    const replace = (fabric: Fabric, own: Routers): NetlistRouters =>
      (routers = new NetlistRouters(fabric, own, netlists, settings));
    const emulator = (this.emulator = new Emulator(
      network,
      source,
      tracing,
      netlists.length > 0 ? replace : undefined,
    ));
    const quietWindow = (this.quietWindow = Math.max(
      MIN_QUIET_WINDOW,
      options.quietWindow ?? DEFAULT_QUIET_WINDOW,
    ));
    if (driving) checkBoards(network, boards);
    const slots = (this.slots = [...boards].map(([node, board]) => ({
      node,
      stream: new PinStream(board, network.routerAt(node), driving, network.adapters.get(node)),
      rollbacks: 0,
    })));
    for (const { node } of slots) emulator.keepAwake(node);
    this.monitors = slots.map((slot) => new BoardMonitor(network, slot, !driving));
    const { unjudged } = this;
    const holdsUnknown = (options.powerUp ?? 'zeros') !== 'zeros';
    this.twins = new Twins(network, routers?.twins ?? new Map(), slots, { driving, holdsUnknown, unjudged });
    this.scoreboards = new Scoreboards(emulator, {
      slots: driving ? slots : [],
      nodes,
      netlists: routers && { nodes: ownVerilog, routers },
      compare,
      quietWindow,
      accounting,
      unjudged,
    });
    const watch =
      slots.length > 0 && !driving
        ? (channel: number): boolean => boards.has(network.nodeOf(channel))
        : undefined;
    this.tracker = new PacketTracker(network, { watch });
    this.driver = modelDriver(emulator);
  }

  /** Resets the boards, and boots every node. */
  async boot(): Promise<void> {
    const { emulator, slots, driving } = this;
    await Promise.all(
      slots.map(({ node, stream }) => stream.reset(node, this.network.topology.coordinates(node))),
    ).catch((error: unknown) => this.rethrow(error));
    const clockless = slots.find(({ stream }) => stream.clockless)?.stream.board;
    if (clockless && !driving)
      throw new InputError(
        `board ${clockless.port} answers without a clock, so it cannot be compared cycle by cycle; use --compare flit`,
      );
    const inLockstep =
      this.options.sync === 'lockstep' || clockless !== undefined || (driving && slots.length > 1);
    if (slots.length > 0)
      this.driver = (inLockstep ? lockstepDriver : predictingDriver)(emulator, slots, driving);
    await this.advance(this.network.design.bootTicks);
  }

  /** Runs `ticks`, or until `interrupt`, which must depend on the emulator alone. */
  advance(ticks: number, interrupt?: () => boolean): Promise<void> {
    const { emulator } = this;
    const end = emulator.tick + ticks;
    return this.run(() => emulator.tick >= end || interrupt?.() === true);
  }

  /**
   * Runs until nothing moves, for `bound` cycles at most. Resolves to what keeps the network from being idle, if anything.
   * A `patient` run waits for a packet of raw flits as it would for a `send`.
   */
  async settle(bound: number, patient = false): Promise<Failure | undefined> {
    const { emulator, scoreboards, tracker } = this;
    const undelivered = (): boolean => this.setup.accounting && tracker.outstanding;
    const isAwaited = (): boolean => undelivered() || (patient && tracker.outstanding);
    const runToRest = async (quietWindow: number): Promise<Settling> => {
      const settling = new Settling(emulator, { quietWindow, bound });
      do await this.run(settling.done);
      while (settling.waitOutStall(isAwaited() || scoreboards.all.some(({ hasFlits }) => hasFlits)));
      return settling;
    };
    let settling = await runToRest(this.quietWindow);
    // Only a scoreboard that follows a board's packets can drain it of them. Without one, the network waits for a missing
    // packet as long as a drain would.
    const isMissing = this.network.design.ports
      ? undelivered() && scoreboards.all.some(({ following }) => !following)
      : tracker.outstanding;
    if ((this.driving || patient) && isMissing && !settling.verdict())
      settling = await runToRest(Math.max(PATIENCE, this.quietWindow));
    this.stuck =
      settling.verdict() ??
      scoreboards.blockage() ??
      (undelivered() ? tracker.lost(emulator.quietSince) : undefined);
    if (this.setup.accounting && !this.stuck)
      for (const scoreboard of scoreboards.all) scoreboard.allArrived();
    const stalled = emulator.stallEndAfter(emulator.quietSince) !== undefined;
    this.settled = { tick: emulator.tick, heldUp: stalled || this.stuck !== undefined };
    return this.stuck;
  }

  /**
   * For the end of a run whose flows are to be compared. A packet may still be behind a stall or in a slow router though no
   * flit is seen to wait, and the other run would then seem to have one too many.
   */
  async runOut(): Promise<void> {
    const { emulator } = this;
    if (this.cutOff || this.stuck || !this.tracker.outstanding) return;
    // A board has been waited for already, unless a stall outlasted that. One that equalled its model is not compared.
    const isStalled = emulator.stallEndAfter(emulator.quietSince) !== undefined;
    if (!this.driving || (isStalled && this.suspects.length > 0)) await this.settle(IDLE_BOUND, true);
  }

  /**
   * Leaves the boards as they are at the end, since a reset follows. Without a drain, a packet that a board has lost or
   * will never take looks like one that is under way, so only a board that has equalled its model is free of doubt. A
   * user's Verilog has no model, but where no board drives the network its netlist is drained, which no board notices.
   */
  breakOff(): void {
    const { emulator, network, scoreboards, tracker } = this;
    this.brokenOff = this.driving || !scoreboards.all.some(({ node }) => network.routerAt(node).wrapped);
    this.cutOff =
      tracker.outstanding ||
      emulator.waits(true).length > 0 ||
      scoreboards.all.some(({ owing, holding }) => owing || holding);
    if (this.cutOff && this.driving && this.suspects.length > 0) this.unjudged.add(CUT_OFF);
  }

  /** Ends the run, which an `ending` may have cut short, and drains the boards. No tick may follow. */
  async finish(ending?: RouterFailure | InconclusiveError): Promise<Evidence> {
    const { emulator, network, scoreboards, slots, stuck, timingMisses, unjudged } = this;
    const { design, topology } = network;
    const { tick, heldUp } = this.settled;
    const idle = tick === emulator.tick && !heldUp;
    const unseen = ending instanceof InconclusiveError ? [ending.reason] : [];
    if (this.brokenOff) scoreboards.checkOpenPackets();
    else
      await scoreboards
        .finish(idle, heldUp)
        .catch((error: unknown) =>
          error instanceof InconclusiveError ? unseen.push(error.reason) : this.rethrow(error),
        );
    scoreboards.noteUndrained();
    for (const [board, { slot, exercised }] of this.monitors.entries())
      if (!exercised && !this.setup.hasOtherRuns?.(board))
        unjudged.add(`the board at ${topology.name(slot.node)}, which no flit or checked pin reached`);
    const isIdle = (node: number): boolean =>
      this.monitors.some(({ slot, exercised }) => slot.node === node && !exercised);
    for (const { node, hasRules } of scoreboards.all) {
      if (hasRules || isIdle(node)) continue;
      // A wrapped design has no model to be held to, so a vector that checks its pins says all that it must do.
      if (!network.routerAt(node).wrapped)
        unjudged.add(`${UNFOLLOWED}, since the chip's \`ports\` have no \`forward\``);
      else if (!this.checked.has(node)) unjudged.add(`${UNFOLLOWED}, since chip.yaml has no \`routing\``);
    }
    const allReal = new Set([...slots, ...this.netlists].map(({ node }) => node)).size === topology.nodes;
    const others =
      !design.router.wrapped || (allReal && slots.length > 0 && slots.length < topology.nodes)
        ? 'models'
        : undefined;
    const differs = ({ node }: BoardSlot): boolean =>
      design.router.wrapped
        ? this.driving && (!others || this.twins.differs(node, this.confirmed))
        : emulator.divergedAt(node) < Infinity;
    // A lone router has nothing to deadlock with, so if its drain succeeds it was only slow.
    const isAlone = topology.nodes === 1 && !network.config.loopback && scoreboards.all[0]?.following;
    return {
      failure: ending instanceof RouterFailure ? ending.failure : undefined,
      stuck,
      cutOff: this.cutOff,
      abandoned: ending instanceof InconclusiveError,
      timingMisses,
      unjudged: [...unjudged],
      scoreboards: scoreboards.all,
      gaps: [...unseen, ...scoreboards.gaps(idle)],
      excuse: this.twins.excuse(this.confirmed),
      others: others ?? (slots.length === 0 ? 'none' : !allReal ? 'stand-ins' : isAlone ? 'alone' : 'none'),
      designs: [...slots, ...this.netlists].map(({ node }) => topology.name(node)),
      boards: slots.length === 0 ? 'none' : slots.some(differs) ? 'different' : 'equal',
    };
  }

  /** A node's pins in the tick that runs next, with a board's outputs freshly measured. */
  async sample(node: number, bitsChecked: number): Promise<Int32Array> {
    const { emulator, slots } = this;
    const samples = await settleOutputs(emulator, slots, this.driving).catch((error: unknown) =>
      this.rethrow(error),
    );
    const pins = emulator.pins(node).slice();
    const index = slots.findIndex((slot) => slot.node === node);
    if (index >= 0) pins.set(samples[index], this.network.layout.inputs.words);
    this.countChecked(node, bitsChecked);
    return pins;
  }

  /** Whether no flit has moved for a quiet window, and none is inside a router but behind a stall. */
  get isAtRest(): boolean {
    const { emulator, network, quietWindow, scoreboards } = this;
    return (
      emulator.tick - emulator.quietSince >= quietWindow * network.design.ticksPerCycle &&
      (!scoreboards.holding || emulator.stallEndAfter(emulator.quietSince) !== undefined)
    );
  }

  /** Whether some wrapped design may do anything with its packets, as far as its scoreboard is concerned. */
  get hasUnfollowed(): boolean {
    return this.scoreboards.all.some(
      ({ node, hasRules }) => !hasRules && this.network.routerAt(node).wrapped,
    );
  }

  /** The boards that are not known to have done just what their models would. */
  get suspects(): BoardSlot[] {
    return this.slots.filter(
      ({ node }) => this.network.routerAt(node).wrapped || this.emulator.divergedAt(node) < Infinity,
    );
  }

  /** Notes that a vector has checked so many of a node's output bits. */
  countChecked(node: number, bits: number): void {
    if (bits > 0) this.checked.add(node);
    for (const monitor of this.monitors) if (monitor.slot.node === node) monitor.expectedPins += bits;
  }

  counts(): RunCounts {
    const boards = this.monitors.map((monitor) =>
      monitor.report(this.twins.unknownBits.get(monitor.slot.node)),
    );
    const exercised = this.monitors.map((monitor) => monitor.exercised);
    return { cycles: this.network.cycleOf(this.confirmed), boards, exercised };
  }

  /** Runs until `done`, and pauses wherever the control says so. */
  private async run(done: () => boolean): Promise<void> {
    const { emulator } = this;
    const { control } = this.options;
    if (!control) return this.runUntil(done);
    const connections = this.slots.map(({ stream }) => stream.board.connection);
    for (;;) {
      await this.runUntil(() => control.holds(emulator) || done());
      if (done()) return;
      // A board that is lost during a pause must not go unnoticed until the pause ends.
      while (control.holds(emulator)) {
        await Promise.race([control.released(), ...connections.map((connection) => connection.changed())]);
        this.checkLinks();
      }
    }
  }

  private async runUntil(done: () => boolean): Promise<void> {
    this.brokenOff = true;
    try {
      for await (const confirmed of this.driver(done))
        if (confirmed.batch.end > confirmed.batch.start) this.accept(confirmed);
    } catch (error) {
      this.rethrow(error);
    }
    // The reply that confirmed the last tick may have gone on to break the protocol.
    this.checkLinks();
    if (this.emulator.violation) throw new RouterFailure(this.emulator.violation);
    this.brokenOff = false;
  }

  /**
   * Checks confirmed ticks and passes them on. Nothing sees the ticks after a failure, so neither the trace nor the
   * report depends on how the ticks happened to be batched.
   */
  private accept({ batch: predicted, mismatch }: Confirmed): void {
    const { network, tracker, twins } = this;
    const whole = twins.asMeasured(predicted);
    const upTo = (failure?: TimedFailure): TraceBatch =>
      failure ? truncate(whole, failure.tick + 1, network.design.flitBits) : whole;
    const context = this.monitors.find(({ slot }) => slot.node === mismatch?.node)?.context(tracker);
    const wrongOutput = mismatch && describeMismatch(network, mismatch, ['model', 'board'], context);
    const unexpected = this.checkPins?.(whole);
    const arrivals = tracker.accept(upTo(unexpected));
    const stray = this.setup.accounting ? this.firstStray(arrivals) : undefined;
    const ending = this.scoreboards.accept(upTo(stray ?? unexpected)) ?? stray;
    const [counted, batch] = [upTo(ending), upTo(ending ?? unexpected)];
    this.confirmed = counted.end;
    twins.accept(counted);
    for (const monitor of this.monitors) monitor.accept(counted);

    const passed = {
      ...batch,
      sent: batch.births.length / BIRTH_ROW,
      deliveries: ending ? arrivals.filter(({ tick }) => tick <= ending.tick) : arrivals,
      boards: this.counts().boards,
    };
    for (const listener of this.listeners) listener(passed);

    const failure =
      (unexpected && unexpected.tick < batch.end ? unexpected.failure : undefined) ??
      wrongOutput ??
      (ending && (this.violationBy(ending.tick) ?? ending.failure));
    if (failure) throw new RouterFailure(failure);
  }

  /** The first packet that arrived in the wrong place, or has no end. */
  private firstStray(deliveries: readonly Delivery[]): TimedFailure | undefined {
    const { runaway } = this.tracker;
    const delivery = deliveries.find(({ stray }) => stray);
    if (!delivery || (runaway && runaway.tick <= delivery.tick)) return runaway;
    return { tick: delivery.tick, failure: strayFailure(this.network, delivery) };
  }

  private checkLinks(): void {
    for (const { stream } of this.slots) {
      const { failure } = stream.board.connection;
      if (failure) this.rethrow(failure);
    }
  }

  private violationBy(tick: number): Failure | undefined {
    const { violation } = this.emulator;
    return violation && violation.cycle <= this.network.cycleOf(tick) ? violation : undefined;
  }

  /** Adds to an error which board it concerns. */
  private rethrow(error: unknown): never {
    const slot = this.slots.find(({ stream }) => stream.board.connection.failure === error);
    if (!slot || !(error instanceof LinkError)) throw error;
    const board = describeChoice({
      node: this.network.topology.name(slot.node),
      port: slot.stream.board.port,
    });
    const progress =
      this.confirmed > 0
        ? `The last confirmed cycle is ${this.network.cycleOf(this.confirmed - 1)}`
        : 'No cycle was confirmed';
    throw new LinkError(`${board}: ${error.message}. ${progress}`);
  }
}
