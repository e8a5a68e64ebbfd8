import { truncate, type TraceBatch } from '../../core/batch.js';
import type { Emulator, EmulatorCheckpoint } from '../../core/emulator.js';
import { sameWords } from '../../core/words.js';
import {
  MAX_SETTLING,
  runMismatch,
  unstableOutputs,
  type Confirmed,
  type Driver,
  type BoardSlot,
} from './driver.js';

/** Ticks between checkpoints, which is also the most that a rollback replays. */
const SEGMENT_TICKS = 512;
/** The most ticks that the emulator is ever ahead. The boards' room is usually the tighter limit. */
const MAX_LEAD = 1 << 15;
/** A guess that fails within this many ticks was not worth making. */
const SHORT_RUN = 4;
/** After this many short runs the twin is no longer used for guesses, and after as many right answers it is again. */
const DOUBT_LIMIT = 3;

/** How a segment guesses a driving board's outputs. */
interface Guess {
  /** The outputs in the first tick, where they are known. */
  readonly first?: Int32Array;
  /** "They stay as they are", in place of asking the twin. */
  readonly hold?: Int32Array;
}

/** Ticks that the emulator has run and the boards have not all confirmed. */
interface Segment {
  readonly checkpoint: EmulatorCheckpoint;
  readonly guess: Guess;
  readonly batch: TraceBatch;
}

/**
 * Runs the emulator ahead on the twins' outputs, and passes ticks on as the boards confirm them.
 *
 * If the boards are only compared, any number can take part, and a wrong prediction ends the run. If one is
 * `driving`, it must be the only board: it stops before the clock edge, the emulator rolls back to that tick and
 * takes the real outputs, and the trace is the one that lock-step gives.
 */
class Predictor {
  private readonly segments: Segment[] = [];
  private readonly spares: EmulatorCheckpoint[] = [];
  /** How far to run ahead. It shrinks to what the last guess achieved, and grows with each confirmed tick. */
  private lead = MAX_LEAD;
  private doubt = 0;
  private holding = false;
  private lastMiss = -1;
  private missesThere = 0;

  constructor(
    private readonly emulator: Emulator,
    private readonly slots: readonly BoardSlot[],
    private readonly driving: boolean,
  ) {}

  async *advance(done: () => boolean): AsyncGenerator<Confirmed, void, void> {
    const { emulator, segments, slots } = this;
    const finished = (): boolean => done() || emulator.violation !== undefined;
    for (;;) {
      // Replies arrive while a batch is with the subscribers, so each pass takes one step and looks again.
      const confirmed = Math.min(...slots.map(({ stream }) => stream.confirmed));
      const first = segments.at(0);
      const failure = slots.map(({ stream }) => stream.board.connection.failure).find(Boolean);
      const slowest = slots.filter(({ stream }) => stream.confirmed === confirmed);
      if (first && first.batch.end <= confirmed) {
        segments.shift();
        this.spares.push(first.checkpoint);
        this.lead = Math.min(MAX_LEAD, this.lead + first.batch.end - first.batch.start);
        yield { batch: first.batch };
      } else if (first && slowest.every(({ stream }) => stream.mismatch)) {
        yield { batch: this.rollBack(first, confirmed) };
        if (!this.driving) return yield runMismatch(emulator, slots);
        this.learn(slots[0]);
      } else if (!first && finished()) {
        return;
      } else if (failure) {
        if (first) yield { batch: truncate(first.batch, confirmed, emulator.network.design.flitBits) };
        throw failure;
      } else {
        const room = confirmed + this.lead - emulator.tick;
        const stopped = finished() || room <= 0 || slots.some(({ stream }) => stream.mismatch);
        if (!stopped && slots.every(({ stream }) => stream.needsTicks)) {
          this.runAhead(emulator.tick + Math.min(room, SEGMENT_TICKS), finished);
          continue;
        }
        // A board that has no request left must not wait for a full one while another board catches up.
        for (const { stream } of slots) if (stopped || stream.board.connection.backlog === 0) stream.flush();
        await Promise.race(slots.map(({ stream }) => stream.board.connection.changed()));
      }
    }
  }

  private runAhead(end: number, finished: () => boolean): void {
    const { emulator, slots } = this;
    const guess = this.nextGuess();
    const checkpoint = emulator.checkpoint(this.spares.pop());
    const views = slots.map(({ node }) => emulator.pins(node));
    while (emulator.tick < end && !finished() && !emulator.batchFull) {
      this.wire(guess, checkpoint.tick);
      slots.forEach(({ stream }, i) => stream.push(views[i]));
      emulator.clock();
    }
    this.segments.push({ checkpoint, guess, batch: emulator.takeBatch() });
  }

  private nextGuess(): Guess {
    if (!this.driving) return {};
    const previous = this.segments.at(-1);
    if (previous) return { hold: previous.guess.hold };
    const first = this.slots[0].stream.latest.slice();
    return { first, hold: this.holding ? first : undefined };
  }

  private wire({ first, hold }: Guess, start: number): void {
    const known = this.emulator.tick === start ? first : undefined;
    const outputs = known ?? hold;
    if (outputs) this.emulator.force(this.slots[0].node, outputs);
    if (this.driving && !known) this.emulator.guessFromTable(this.slots[0].node);
    this.emulator.wire();
  }

  /** Returns the emulator to `tick`, which lies in the first segment, and returns the good ticks before it. */
  private rollBack({ checkpoint, guess }: Segment, tick: number): TraceBatch {
    const { emulator } = this;
    emulator.restore(checkpoint);
    while (emulator.tick < tick) {
      this.wire(guess, checkpoint.tick);
      emulator.clock();
    }
    this.spares.push(...this.segments.splice(0).map((segment) => segment.checkpoint));
    return emulator.takeBatch();
  }

  /** Adapts the guessing to a miss in the emulator's next tick. */
  private learn(slot: BoardSlot): void {
    const { emulator } = this;
    const { node, stream } = slot;
    const run = emulator.tick - this.lastMiss;
    this.missesThere = run === 0 ? this.missesThere + 1 : 0;
    if (this.missesThere === MAX_SETTLING) throw unstableOutputs(emulator, node);
    const twinWasRight = sameWords(emulator.pins(node).subarray(-stream.latest.length), stream.latest);
    const twinDidWell = this.holding ? twinWasRight : run >= SHORT_RUN;
    this.doubt = Math.max(0, Math.min(DOUBT_LIMIT, this.doubt + (twinDidWell ? -1 : 1)));
    if (this.doubt === 0 || this.doubt === DOUBT_LIMIT) this.holding = this.doubt > 0;
    this.lead = Math.min(MAX_LEAD, 2 * run + SHORT_RUN);
    this.lastMiss = emulator.tick;
    slot.rollbacks++;
    stream.rewind();
  }
}

export function predictingDriver(emulator: Emulator, slots: readonly BoardSlot[], driving: boolean): Driver {
  const predictor = new Predictor(emulator, slots, driving);
  return (done) => predictor.advance(done);
}
