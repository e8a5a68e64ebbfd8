import type { Observable } from 'rxjs';
import { InconclusiveError, storedFailure, RouterFailure } from '../../base/errors.js';
import { BITS_PER_BYTE } from '../../board/virtual/pace.js';
import type { FlitBuffer } from '../../core/chip.js';
import type { Emulator } from '../../core/emulator.js';
import type { Network } from '../../core/network.js';
import type { BoardReport } from '../../run/board-monitor.js';
import type { RunControl } from '../../run/options.js';
import type { RunBatch } from '../../run/rig.js';
import type { TraceInfo } from '../../trace/format.js';
import { Player } from './player.js';

const RATE_MILLISECONDS = 1000;

/** Plays a run as it happens, and pauses it through `RunControl`. A link failure ends `changes` with its error. */
export class LivePlayer extends Player implements RunControl {
  /** How the run ended, if it neither passed nor failed. `failure` is then only what was observed. */
  inconclusive: InconclusiveError | undefined;
  unjudged: readonly string[] = [];
  /** The run may not go past this tick. */
  private limit = 0;
  /** The tick of the next breakpoint on a cycle. */
  private breakTick = Infinity;
  private emulator: Emulator | undefined;
  private waiting: { promise: Promise<void>; resolve: () => void } | undefined;
  private sample = { at: performance.now(), end: 0, boards: [] as readonly BoardReport[] };
  private latest: readonly BoardReport[] = [];

  constructor(
    network: Network,
    info: TraceInfo,
    /** The run, under a control. */
    private readonly run: (control: RunControl) => Observable<RunBatch>,
    private readonly baud: number,
  ) {
    super(network, info);
  }

  get start(): number {
    return this.history.start;
  }

  get end(): number {
    return this.history.end;
  }

  override get target(): number {
    const catchingUp = !this.playing && !this.ended && this.cursor === this.end - 1;
    return catchingUp ? Math.max(this.cursor, this.limit - 1) : this.cursor;
  }

  override get atRest(): boolean {
    return super.atRest && (this.ended || this.end >= this.limit);
  }

  override begin(): void {
    super.begin();
    this.subscription.add(
      this.run(this).subscribe({
        next: (batch) => this.accept(batch),
        complete: () => this.finish('the run has ended: every packet was delivered'),
        error: (error: unknown) => {
          if (error instanceof InconclusiveError) this.inconclusive = error;
          else if (!(error instanceof RouterFailure)) return this.changes.error(error);
          this.failure = storedFailure(error);
          this.finish(this.inconclusive ? `inconclusive: ${this.inconclusive.reason}` : '');
        },
      }),
    );
  }

  holds(emulator: Emulator): boolean {
    this.emulator = emulator;
    const hit =
      this.playing && this.breakpoints.watchesFlits
        ? this.breakpoints.match(emulator.latestFlits())
        : undefined;
    if (hit || (this.playing && emulator.tick > this.breakTick)) {
      this.limit = emulator.tick;
      this.breakTick = Infinity;
      this.pauseAt(hit?.label ?? `cycle ${this.network.cycleOf(emulator.tick - 1)}`, hit?.channel);
    }
    return emulator.tick >= this.limit;
  }

  released(): Promise<void> {
    let resolve = (): void => undefined;
    const promise = new Promise<void>((settle) => (resolve = settle));
    return (this.waiting ??= { promise, resolve }).promise;
  }

  inspect(node: number): FlitBuffer[] | string {
    if (this.cursor !== this.end - 1) return 'buffers are known only for the latest cycle';
    if (this.emulator?.tick !== this.end) return 'pause to see the buffers';
    const isVerilog = this.emulator.network.design.router.wrapped !== undefined;
    return (
      this.emulator.inspect(node) ??
      (isVerilog
        ? 'export --signal shows what is inside your Verilog'
        : 'the router has parted from its model, so its buffers are unknown')
    );
  }

  seek(tick: number): void {
    this.playing = false;
    this.cursor = Math.min(this.end - 1, Math.max(this.start, tick));
    this.allow(Math.max(this.end, tick + 1));
  }

  protected proceed(ticks: number): void {
    if (this.ended) return this.seek(this.end - 1);
    this.breakTick = this.breakpoints.nextTick(this.end - 1);
    this.allow(this.end + ticks);
  }

  protected override onTimer(): void {
    super.onTimer();
    const { sample, latest, end, network } = this;
    const milliseconds = performance.now() - sample.at;
    if (milliseconds < RATE_MILLISECONDS) return;
    this.cyclesPerSecond = (1000 * network.cycleOf(end - sample.end)) / milliseconds;
    this.boards = latest.map((board, i) => {
      const before = sample.boards.at(i);
      const bytes = Math.max(
        board.bytesSent - (before?.bytesSent ?? 0),
        board.bytesReceived - (before?.bytesReceived ?? 0),
      );
      return {
        ...board,
        node: this.info.boards.at(i)?.node ?? board.node.join(),
        wireUse: (1000 * bytes * BITS_PER_BYTE) / this.baud / milliseconds,
      };
    });
    this.sample = { at: performance.now(), end, boards: latest };
    this.changes.next();
  }

  private allow(limit: number): void {
    this.limit = limit;
    this.waiting?.resolve();
    this.waiting = undefined;
  }

  private accept(batch: RunBatch): void {
    if (batch.unjudged) return void (this.unjudged = batch.unjudged);
    const following = this.playing || this.cursor === this.end - 1;
    // What was said about waiting for a board is no longer true.
    if (this.end === 0 && this.playing) this.message = '';
    this.history.append(batch, batch.deliveries);
    this.cursor = following ? this.end - 1 : Math.max(this.cursor, this.start);
    this.latest = batch.boards;
    this.changes.next();
  }

  private finish(message: string): void {
    this.ended = true;
    this.message = message;
    this.seek(this.end - 1);
    this.changes.next();
  }
}
