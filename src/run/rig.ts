import { LinkError, RouterFailure, type Failure } from '../base/errors.js';
import type { Board } from '../board/board.js';
import { PinStream } from '../board/pin-stream.js';
import { BIRTH_ROW, truncate, type TraceBatch } from '../core/batch.js';
import type { CompareLevel } from '../core/chip.js';
import { Emulator } from '../core/emulator.js';
import type { Network, SourceFactory } from '../core/network.js';
import type { PinTracing } from '../core/pin-changes.js';
import type { TimedFailure } from '../trace/channel-failure.js';
import { PacketTracker, strayFailure, type Delivery } from '../trace/packets.js';
import { describeMismatch } from '../trace/pin-mismatch.js';
import { describeChoice } from './bench.js';
import { BoardWatch, type BoardReport } from './board-monitor.js';
import { Judge } from './judge.js';
import { checkBoards } from './placement.js';
import { ReferenceRun } from './reference-run.js';
import { DEFAULT_QUIET_WINDOW, Settling, type SettlingLimits } from './settling.js';
import { modelDriver, type Driver, type Swap, type SyncMode } from './sync/driver.js';
import { lockstepDriver, settleOutputs } from './sync/lockstep.js';
import { predictingDriver } from './sync/prediction.js';

/** Lets a viewer pause, step and slow a run. It cannot change what happens in it. */
export interface RunControl {
  /** Asked between ticks, also of ticks that the boards have yet to confirm. */
  holds(emulator: Emulator): boolean;
  /** Resolves when `holds` may have changed. */
  released(): Promise<void>;
}

export interface RigOptions {
  readonly control?: RunControl;
  /** Default `predict`. */
  readonly sync?: SyncMode;
  /** Default: the chip's. */
  readonly compare?: CompareLevel;
  /** Cycles without a flit that make a network idle. */
  readonly quietWindow?: number;
  /** A run without boards is faster if it leaves pins out of its batches. Default: it leaves none out. */
  readonly tracesPins?: PinTracing;
}

export interface RigSetup extends RigOptions {
  readonly boards: ReadonlyMap<number, Board>;
  readonly source?: SourceFactory;
  /** Every packet must arrive once, intact, where its header says. */
  readonly accounting: boolean;
}

/** Confirmed ticks of a run, with what they add to its account. */
export interface RunBatch extends TraceBatch {
  /** Packets that hosts began to send. */
  readonly sent: number;
  readonly deliveries: readonly Delivery[];
  /** Totals since the run began. */
  readonly boards: readonly BoardReport[];
}

/** A stretch of a run. It throws a `RouterFailure` or `LinkError` after yielding the ticks up to it. */
export type Stretch<T = void> = AsyncGenerator<RunBatch, T>;

/** One run of a network with its boards. Only ticks that every board has confirmed ever leave it. */
export class Rig {
  readonly emulator: Emulator;
  /** Present when the boards' outputs drive the network, and the chip has a model. */
  readonly reference: ReferenceRun | undefined;
  readonly judge: Judge;
  /** Whether there are boards whose outputs drive the network. */
  private readonly driving: boolean;
  private readonly swaps: readonly Swap[];
  private readonly watches: readonly BoardWatch[];
  private readonly tracker: PacketTracker;
  private readonly driver: Driver;
  private readonly quietWindow: number;
  private confirmed = 0;
  /** The batch that is with the subscribers. The reference follows it only after them, as they may fail the run within it. */
  private offered: { batch: TraceBatch; referenceDone: () => boolean } | undefined;

  constructor(
    readonly network: Network,
    private readonly setup: RigSetup,
  ) {
    const { boards, source, sync = 'predict', compare = network.design.defaultCompare } = setup;
    const emulator = (this.emulator = new Emulator(network, source, boards.size > 0 || setup.tracesPins));
    this.quietWindow = setup.quietWindow ?? DEFAULT_QUIET_WINDOW;
    checkBoards(network, boards, setup.compare);
    const driving = (this.driving = boards.size > 0 && compare !== 'cycle');
    const swaps = (this.swaps = [...boards].map(([node, board]) => ({
      node,
      stream: new PinStream(board, network.routerAt(node), driving, network.adapters.get(node)),
      rollbacks: 0,
    })));
    for (const { node } of swaps) emulator.keepAwake(node);
    this.watches = swaps.map((swap) => new BoardWatch(network, swap, !driving));
    this.reference =
      driving && !network.design.router.wrapped
        ? new ReferenceRun(network, compare, source, this.watches)
        : undefined;
    const { watches, reference, quietWindow } = this;
    this.judge = new Judge({ emulator, watches, driving, reference, quietWindow });
    const watch =
      swaps.length > 0 ? (channel: number): boolean => boards.has(network.nodeOf(channel)) : undefined;
    this.tracker = new PacketTracker(network, { watch });

    if (swaps.length === 0) this.driver = modelDriver(emulator);
    else if (sync === 'lockstep' || (driving && swaps.length > 1))
      this.driver = lockstepDriver(emulator, swaps, driving);
    else this.driver = predictingDriver(emulator, swaps, driving);
  }

  /** Cycles that every board has confirmed. */
  get cycles(): number {
    return this.network.cycleOf(this.confirmed);
  }

  /** Does the same to this run's emulator and to its reference. */
  steer(action: (emulator: Emulator) => void): void {
    action(this.emulator);
    if (this.reference) action(this.reference.emulator);
  }

  /** Resets the boards, and boots every node. */
  async *boot(): Stretch {
    await Promise.all(
      this.swaps.map(({ node, stream }) => stream.reset(node, this.network.topology.coordinates(node))),
    ).catch((error: unknown) => this.rethrow(error));
    yield* this.advance(this.network.design.bootTicks);
  }

  /** Runs `ticks`, or until `interrupt`, which must depend on the emulator alone. */
  async *advance(ticks: number, interrupt?: () => boolean): Stretch {
    const { emulator } = this;
    const end = emulator.tick + ticks;
    yield* this.run(
      () => emulator.tick >= end || interrupt?.() === true,
      () => false,
    );
  }

  /** Runs to rest, for `bound` cycles at most. Returns what keeps the network from being idle, if anything does. */
  async *settle(bound: number): Stretch<Failure | undefined> {
    const { emulator, reference, tracker } = this;
    const limits: SettlingLimits = { quietWindow: this.quietWindow, bound };
    const settling = new Settling(emulator, limits);
    const modelSettling = reference && new Settling(reference.emulator, limits);
    const unaccounted = (): boolean => this.setup.accounting && tracker.outstanding;
    // A design without a model has no twin to tell what a stall holds up inside it.
    const hidden = (): boolean =>
      !this.setup.accounting &&
      !reference &&
      this.driving &&
      this.watches.some(({ balance }) => balance.surplus > 0);
    do yield* this.run(settling.done, modelSettling?.done ?? (() => true));
    while (settling.waitOutStall(unaccounted() || hidden()));

    const verdict = settling.verdict() ?? (unaccounted() ? tracker.lost(emulator.quietSince) : undefined);
    return this.judge.ending(verdict, modelSettling);
  }

  /** A node's pins in the tick that runs next, with a board's outputs freshly measured. */
  async sample(node: number, bitsChecked: number): Promise<Int32Array> {
    const { emulator, swaps } = this;
    const samples = await settleOutputs(emulator, swaps, this.driving).catch((error: unknown) =>
      this.rethrow(error),
    );
    const pins = emulator.pins(node).slice();
    const index = swaps.findIndex((swap) => swap.node === node);
    if (index < 0) return pins;
    pins.set(samples[index], this.network.layout.inputs.words);
    this.countChecked(node, bitsChecked);
    return pins;
  }

  /** Notes that a vector has checked so many of a node's output bits. */
  countChecked(node: number, bits: number): void {
    for (const watch of this.watches) if (watch.swap.node === node) watch.expectedPins += bits;
  }

  /** The judge's error for a failure. One within the latest batch gives the tick at which the run `end`s. */
  fail(failure: Failure, end?: number): RouterFailure {
    this.catchUp(end);
    return this.judge.blame(failure);
  }

  reports(): BoardReport[] {
    return this.watches.map((watch) => watch.report());
  }

  /** Whether a flit or an expectation has reached each board. */
  exercised(): boolean[] {
    return this.watches.map((watch) => watch.report().flits + watch.expectedPins > 0);
  }

  private async *run(done: () => boolean, referenceDone: () => boolean): Stretch {
    const { emulator } = this;
    const { control } = this.setup;
    if (!control) return yield* this.confirm(done, referenceDone);
    const connections = this.swaps.map(({ stream }) => stream.board.connection);
    for (;;) {
      yield* this.confirm(() => control.holds(emulator) || done(), referenceDone);
      if (done()) return;
      // A board that is lost during a pause must not go unnoticed until the pause ends.
      while (control.holds(emulator)) {
        await Promise.race([control.released(), ...connections.map((connection) => connection.changed())]);
        this.checkLinks();
      }
    }
  }

  private async *confirm(done: () => boolean, referenceDone: () => boolean): Stretch {
    const { network, emulator, tracker } = this;
    try {
      for await (const { batch: whole, mismatch } of this.driver(done)) {
        if (whole.end === whole.start) continue;
        const watch = this.watches.find(({ swap }) => swap.node === mismatch?.node);
        const contradiction =
          mismatch && describeMismatch(network, mismatch, ['model', 'board'], watch?.context(tracker));
        const all = tracker.accept(whole);
        const stray = this.setup.accounting ? this.firstStray(whole, all) : undefined;
        // The trace ends with the tick of a failure, however the ticks happened to be batched.
        const batch = stray ? truncate(whole, stray.tick + 1, network.design.flitBits) : whole;
        const deliveries = stray ? all.filter((delivery) => delivery.tick <= stray.tick) : all;
        this.confirmed = batch.end;
        this.offered = { batch, referenceDone };
        for (const each of this.watches) each.accept(batch);
        yield { ...batch, sent: batch.births.length / BIRTH_ROW, deliveries, boards: this.reports() };
        this.catchUp();
        if (contradiction) throw new RouterFailure(contradiction);
        if (stray) throw this.fail(this.violationBy(stray.tick) ?? stray.failure);
      }
    } catch (error) {
      this.rethrow(error);
    }
    // The reply that confirmed the last tick may have gone on to break the protocol.
    this.checkLinks();
    if (emulator.violation) throw this.fail(emulator.violation);
  }

  private catchUp(end = Infinity): void {
    const { offered, network } = this;
    this.offered = undefined;
    if (offered)
      this.reference?.follow(truncate(offered.batch, end, network.design.flitBits), offered.referenceDone);
  }

  /** The batch's first packet that arrived where it should not or does not end, or flit that left where none should. */
  private firstStray(batch: TraceBatch, deliveries: readonly Delivery[]): TimedFailure | undefined {
    const delivery = deliveries.find(({ stray }) => stray);
    const strays = this.watches.flatMap((watch) => watch.firstOverEdge(batch) ?? []);
    if (this.tracker.runaway) strays.push(this.tracker.runaway);
    if (delivery) strays.push({ tick: delivery.tick, failure: strayFailure(this.network, delivery) });
    return strays.sort((a, b) => a.tick - b.tick).at(0);
  }

  private checkLinks(): void {
    for (const { stream } of this.swaps) {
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
    const swap = this.swaps.find(({ stream }) => stream.board.connection.failure === error);
    if (!swap || !(error instanceof LinkError)) throw error;
    const board = describeChoice({
      node: this.network.topology.name(swap.node),
      port: swap.stream.board.port,
    });
    const progress =
      this.confirmed > 0
        ? `The last confirmed cycle is ${this.network.cycleOf(this.confirmed - 1)}`
        : 'No cycle was confirmed';
    throw new LinkError(`${board}: ${error.message}. ${progress}`);
  }
}
