import { interval, Subject, Subscription } from 'rxjs';
import type { Failure } from '../../base/errors.js';
import type { FlitBuffer } from '../../core/chip.js';
import type { Network } from '../../core/network.js';
import type { TraceInfo } from '../../trace/format.js';
import { Breakpoints } from './breakpoints.js';
import { History } from './history.js';

/** Cycles per second. */
const SPEEDS = [1, 3, 10, 30, 100, 300, 1000, 10_000, Infinity];
const TIMER_MILLISECONDS = 50;

/** A board's line in the monitor. */
export interface BoardRates {
  readonly node: string;
  readonly port: string;
  /** The utilisation of the serial line in its busier direction, from 0 to 1. */
  readonly wireUse: number;
  readonly roundTripTime: number;
  readonly retries: number;
  readonly rollbacks: number;
}

/** A run as the monitor sees it, live or recorded: a cursor in time, and the means to move it. */
export abstract class Player {
  readonly changes = new Subject<void>();
  readonly breakpoints: Breakpoints;
  /** Holds the ticks up to the cursor. */
  history: History;
  /** The tick on show; −1 before the first. */
  cursor = -1;
  playing = true;
  speed = Infinity;
  /** The latest status message, such as why it paused. */
  message = '';
  /** The channel of the breakpoint that it paused at. The view selects that channel, and clears this. */
  focus: number | undefined;
  failure: Failure | undefined;
  /** No more ticks will come. */
  ended = false;
  cyclesPerSecond = 0;
  boards: readonly BoardRates[] = [];
  protected readonly subscription = new Subscription();
  private tickFraction = 0;
  private lastTimerAt = performance.now();

  constructor(
    readonly network: Network,
    readonly info: TraceInfo,
  ) {
    this.history = new History(network);
    this.breakpoints = new Breakpoints(network);
  }

  /** The first tick that the cursor can reach, and the one after the last. */
  abstract get start(): number;
  abstract get end(): number;

  /** The tick that the cursor is moving to. Steps count from here, so that none is lost while the run catches up. */
  get target(): number {
    return this.cursor;
  }

  /** It has shown the last tick that there will be. */
  get finished(): boolean {
    return this.ended && !this.playing && this.cursor === this.end - 1;
  }

  /** Nothing more will happen until it is told to go on. */
  get atRest(): boolean {
    return !this.playing;
  }

  /** The node's buffers after the cursor's tick, or why they are not known. */
  abstract inspect(node: number): FlitBuffer[] | string;

  /** Pauses at a tick. */
  abstract seek(tick: number): void;

  /** Plays on for so many ticks, or without limit. */
  protected abstract proceed(ticks: number): void;

  begin(): void {
    this.subscription.add(interval(TIMER_MILLISECONDS).subscribe(() => this.onTimer()));
  }

  stop(): void {
    this.subscription.unsubscribe();
  }

  say(message: string): void {
    this.message = message;
    this.changes.next();
  }

  toggle(): void {
    this.message = '';
    if (this.playing) this.seek(this.cursor);
    else this.playing = true;
  }

  /** Moves to the next speed up or down. */
  changeSpeed(direction: 1 | -1): void {
    this.speed =
      (direction > 0 ? SPEEDS.find((s) => s > this.speed) : SPEEDS.findLast((s) => s < this.speed)) ??
      this.speed;
  }

  protected pauseAt(what: string, channel?: number): void {
    this.playing = false;
    this.focus = channel;
    this.say(`breakpoint: ${what}`);
  }

  protected onTimer(): void {
    const now = performance.now();
    const seconds = Math.min(0.5, (now - this.lastTimerAt) / 1000);
    this.lastTimerAt = now;
    if (!this.playing) return;
    const due = this.tickFraction + this.speed * seconds * this.network.design.ticksPerCycle;
    this.tickFraction = due === Infinity ? 0 : due % 1;
    this.proceed(Math.floor(due));
  }
}
