import { LinkError, RouterFailure, type Failure } from '../base/errors.js';
import type { Board } from '../board/board.js';
import { PinStream } from '../board/pin-stream.js';
import { BIRTH_ROW, truncate, type TraceBatch } from '../core/batch.js';
import { Emulator } from '../core/emulator.js';
import type { Network, SourceFactory } from '../core/network.js';
import type { PinTracing } from '../core/pin-changes.js';
import type { TimedFailure } from '../trace/channel-failure.js';
import { PacketTracker, strayFailure, type Delivery } from '../trace/packets.js';
import { describeMismatch } from '../trace/pin-mismatch.js';
import { describeChoice } from './bench.js';
import { BoardMonitor, type BoardReport } from './board-monitor.js';
import { Judge } from './judge.js';
import type { RunOptions } from './options.js';
import { checkBoards } from './placement.js';
import { ReferenceRun } from './reference-run.js';
import { DEFAULT_QUIET_WINDOW, Settling, type SettlingLimits } from './settling.js';
import { modelDriver, type BoardSlot, type Confirmed, type Driver } from './sync/driver.js';
import { lockstepDriver, settleOutputs } from './sync/lockstep.js';
import { predictingDriver } from './sync/prediction.js';

/** What a vector or a traffic run asks of its rig. */
export interface RigSetup {
  readonly source?: SourceFactory;
  /** Every packet must arrive once, intact, where its header says. */
  readonly accounting: boolean;
  readonly tracesPins?: PinTracing;
}

/** A batch of ticks that every board has confirmed, with the packets that began and ended in it. */
export interface RunBatch extends TraceBatch {
  /** How many packets the hosts began to send. */
  readonly sent: number;
  readonly deliveries: readonly Delivery[];
  /** Totals since the run began. */
  readonly boards: readonly BoardReport[];
}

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
  /** The golden model. It is present when the boards' outputs drive the network, and the chip has a model. */
  readonly reference: ReferenceRun | undefined;
  readonly judge: Judge;
  /** These get only ticks that every board has confirmed. */
  readonly listeners: BatchListener[] = [];
  /** Sees every batch before the listeners do, and can end the run within it. */
  checkPins: ((batch: TraceBatch) => TimedFailure | undefined) | undefined;
  /** Whether there are boards whose outputs drive the network. */
  private readonly driving: boolean;
  private readonly slots: readonly BoardSlot[];
  private readonly monitors: readonly BoardMonitor[];
  private readonly tracker: PacketTracker;
  private readonly driver: Driver;
  private readonly quietWindow: number;
  private confirmed = 0;

  constructor(
    readonly network: Network,
    boards: ReadonlyMap<number, Board>,
    private readonly setup: RigSetup,
    private readonly options: RunOptions = {},
  ) {
    const { source, tracesPins } = setup;
    const { sync = 'predict', compare = network.design.defaultCompare } = options;
    const emulator = (this.emulator = new Emulator(network, source, boards.size > 0 || tracesPins));
    const quietWindow = (this.quietWindow = options.quietWindow ?? DEFAULT_QUIET_WINDOW);
    checkBoards(network, boards, options.compare);
    const driving = (this.driving = boards.size > 0 && compare !== 'cycle');
    const slots = (this.slots = [...boards].map(([node, board]) => ({
      node,
      stream: new PinStream(board, network.routerAt(node), driving, network.adapters.get(node)),
      rollbacks: 0,
    })));
    for (const { node } of slots) emulator.keepAwake(node);
    const monitors = (this.monitors = slots.map((slot) => new BoardMonitor(network, slot, !driving)));
    const reference = (this.reference =
      driving && !network.design.router.wrapped
        ? new ReferenceRun(network, compare, setup, monitors)
        : undefined);
    this.judge = new Judge({ emulator, monitors, driving, reference, quietWindow });
    const watch =
      slots.length > 0 ? (channel: number): boolean => boards.has(network.nodeOf(channel)) : undefined;
    this.tracker = reference?.comparison.subject ?? new PacketTracker(network, { watch });

    if (slots.length === 0) this.driver = modelDriver(emulator);
    else if (sync === 'lockstep' || (driving && slots.length > 1))
      this.driver = lockstepDriver(emulator, slots, driving);
    else this.driver = predictingDriver(emulator, slots, driving);
  }

  /** Applies the same stimulus to this run's emulator and to its reference. */
  stimulate(action: (emulator: Emulator) => void): void {
    action(this.emulator);
    if (this.reference) action(this.reference.emulator);
  }

  /** Resets the boards, and boots every node. */
  async boot(): Promise<void> {
    await Promise.all(
      this.slots.map(({ node, stream }) => stream.reset(node, this.network.topology.coordinates(node))),
    ).catch((error: unknown) => this.rethrow(error));
    await this.advance(this.network.design.bootTicks);
  }

  /** Runs `ticks`, or until `interrupt`, which must depend on the emulator alone. */
  advance(ticks: number, interrupt?: () => boolean): Promise<void> {
    const { emulator } = this;
    const end = emulator.tick + ticks;
    return this.run(
      () => emulator.tick >= end || interrupt?.() === true,
      () => false,
    );
  }

  /** Runs until nothing moves, for `bound` cycles at most. Resolves to what keeps the network from being idle, if anything. */
  async settle(bound: number): Promise<Failure | undefined> {
    const { emulator, reference, tracker } = this;
    const limits: SettlingLimits = { quietWindow: this.quietWindow, bound };
    const settling = new Settling(emulator, limits);
    const modelSettling = reference && new Settling(reference.emulator, limits);
    const undelivered = (): boolean => this.setup.accounting && tracker.outstanding;
    // A design without a model has no twin to tell what a stall holds up inside it.
    const insideBoard = (): boolean =>
      !this.setup.accounting &&
      !reference &&
      this.driving &&
      this.monitors.some(({ balance }) => balance.surplus > 0);
    do await this.run(settling.done, modelSettling?.done ?? (() => true));
    while (settling.waitOutStall(undelivered() || insideBoard()));
    const verdict = settling.verdict() ?? (undelivered() ? tracker.lost(emulator.quietSince) : undefined);
    return this.judge.ending(verdict, modelSettling);
  }

  /** A node's pins in the tick that runs next, with a board's outputs freshly measured. */
  async sample(node: number, bitsChecked: number): Promise<Int32Array> {
    const { emulator, slots } = this;
    const samples = await settleOutputs(emulator, slots, this.driving).catch((error: unknown) =>
      this.rethrow(error),
    );
    const pins = emulator.pins(node).slice();
    const index = slots.findIndex((slot) => slot.node === node);
    if (index < 0) return pins;
    pins.set(samples[index], this.network.layout.inputs.words);
    this.countChecked(node, bitsChecked);
    return pins;
  }

  /** Notes that a vector has checked so many of a node's output bits. */
  countChecked(node: number, bits: number): void {
    for (const monitor of this.monitors) if (monitor.slot.node === node) monitor.expectedPins += bits;
  }

  counts(): RunCounts {
    const boards = this.monitors.map((monitor) => monitor.report());
    const exercised = boards.map(({ flits }, i) => flits + this.monitors[i].expectedPins > 0);
    return { cycles: this.network.cycleOf(this.confirmed), boards, exercised };
  }

  /** Runs until `done`, and pauses wherever the control says so. */
  private async run(done: () => boolean, referenceDone: () => boolean): Promise<void> {
    const { emulator } = this;
    const { control } = this.options;
    if (!control) return this.runUntil(done, referenceDone);
    const connections = this.slots.map(({ stream }) => stream.board.connection);
    for (;;) {
      await this.runUntil(() => control.holds(emulator) || done(), referenceDone);
      if (done()) return;
      // A board that is lost during a pause must not go unnoticed until the pause ends.
      while (control.holds(emulator)) {
        await Promise.race([control.released(), ...connections.map((connection) => connection.changed())]);
        this.checkLinks();
      }
    }
  }

  private async runUntil(done: () => boolean, referenceDone: () => boolean): Promise<void> {
    try {
      for await (const confirmed of this.driver(done))
        if (confirmed.batch.end > confirmed.batch.start) this.accept(confirmed, referenceDone);
    } catch (error) {
      this.rethrow(error);
    }
    // The reply that confirmed the last tick may have gone on to break the protocol.
    this.checkLinks();
    if (this.emulator.violation) throw this.judge.blame(this.emulator.violation);
  }

  /**
   * Checks confirmed ticks and passes them on. Nothing sees the ticks after a failure, so neither the trace nor the
   * report depends on how the ticks happened to be batched.
   */
  private accept({ batch: whole, mismatch }: Confirmed, referenceDone: () => boolean): void {
    const { network, tracker, judge } = this;
    const upTo = (failure?: TimedFailure): TraceBatch =>
      failure ? truncate(whole, failure.tick + 1, network.design.flitBits) : whole;
    const context = this.monitors.find(({ slot }) => slot.node === mismatch?.node)?.context(tracker);
    const wrongOutput = mismatch && describeMismatch(network, mismatch, ['model', 'board'], context);
    const unexpected = this.checkPins?.(whole);
    const arrivals = tracker.accept(upTo(unexpected));
    const stray = this.setup.accounting ? this.firstStray(whole, arrivals) : undefined;
    const [counted, batch] = [upTo(stray), upTo(stray ?? unexpected)];
    this.confirmed = counted.end;
    for (const monitor of this.monitors) monitor.accept(counted);

    const deliveries = stray ? arrivals.filter(({ tick }) => tick <= stray.tick) : arrivals;
    const passed = {
      ...batch,
      sent: batch.births.length / BIRTH_ROW,
      deliveries,
      boards: this.counts().boards,
    };
    for (const listener of this.listeners) listener(passed);
    this.reference?.follow(batch, referenceDone);

    if (unexpected) {
      const { failure } = judge.blame(unexpected.failure);
      throw new RouterFailure({ ...failure, place: unexpected.failure.place });
    }
    if (wrongOutput) throw new RouterFailure(wrongOutput);
    if (stray) throw judge.blame(this.violationBy(stray.tick) ?? stray.failure);
  }

  /** The batch's first packet that arrived in the wrong place or has no end, or its first flit that left the mesh. */
  private firstStray(batch: TraceBatch, deliveries: readonly Delivery[]): TimedFailure | undefined {
    const delivery = deliveries.find(({ stray }) => stray);
    const strays = this.monitors.flatMap((monitor) => monitor.firstOverEdge(batch) ?? []);
    if (this.tracker.runaway) strays.push(this.tracker.runaway);
    if (delivery) strays.push({ tick: delivery.tick, failure: strayFailure(this.network, delivery) });
    return strays.sort((a, b) => a.tick - b.tick).at(0);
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
    if (error instanceof RouterFailure) throw new RouterFailure(this.judge.locate(error.failure));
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
