import { PIN_ROW, type TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';

/** Plays the pin changes of a run, one tick at a time. */
export class PinCursor {
  readonly slots: Int32Array;
  readonly start: number;
  /** The end of the batches read so far; once `next` is Infinity, of the run. */
  end = 0;
  private readonly batches: Iterator<TraceBatch>;
  private batch: TraceBatch | undefined;
  private row = 0;

  constructor(
    private readonly network: Network,
    batches: Iterable<TraceBatch>,
  ) {
    this.slots = new Int32Array(network.topology.nodes * network.layout.words);
    this.batches = batches[Symbol.iterator]();
    this.load();
    this.start = this.batch?.start ?? 0;
  }

  /** The next tick in which a pin changes, or Infinity. */
  get next(): number {
    return this.batch ? this.batch.start + this.batch.pins[this.row] : Infinity;
  }

  /** Applies all changes up to and including `tick`. */
  play(tick: number, onChange?: (slot: number) => void): void {
    while (this.batch && this.next <= tick) {
      const { pins } = this.batch;
      this.slots[pins[this.row + 1]] = pins[this.row + 2];
      onChange?.(pins[this.row + 1]);
      this.row += PIN_ROW;
      if (this.row === pins.length) this.load();
    }
  }

  pins(node: number): Int32Array {
    const { words } = this.network.layout;
    return this.slots.subarray(node * words, (node + 1) * words);
  }

  private load(): void {
    this.row = 0;
    do {
      const result = this.batches.next();
      this.batch = result.done ? undefined : result.value;
      this.end = this.batch?.end ?? this.end;
    } while (this.batch?.pins.length === 0);
  }
}

/** A batch that can be played without earlier ones: it first sets each slot that is not 0 in `before`. */
export function withPins(batch: TraceBatch, before: Int32Array): TraceBatch {
  const pins = new Int32Array(before.length * PIN_ROW + batch.pins.length);
  let length = 0;
  for (let slot = 0; slot < before.length; slot++) {
    if (before[slot] === 0) continue;
    pins[length + 1] = slot;
    pins[length + 2] = before[slot];
    length += PIN_ROW;
  }
  pins.set(batch.pins, length);
  return { ...batch, pins: pins.subarray(0, length + batch.pins.length) };
}
