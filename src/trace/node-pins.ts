import { PIN_ROW, type TraceBatch } from '../core/batch.js';
import type { PinLayout } from '../core/pins.js';

/** One node's pins, followed through every batch of a run. */
export class NodePins {
  readonly words: Int32Array;

  constructor(
    layout: PinLayout,
    private readonly node: number,
  ) {
    this.words = new Int32Array(layout.words);
  }

  /** Brings `words` to each tick of the batch from `from` on, and calls `visit`. Stops at the first result that it gives. */
  play<T>(batch: TraceBatch, visit: (tick: number) => T | undefined, from = batch.start): T | undefined {
    const { words } = this;
    const { pins, start, end } = batch;
    const [first, count, length] = [this.node * words.length, words.length, pins.length];
    for (let tick = from, at = 0; tick < end; tick++) {
      for (const last = tick - start; at < length && pins[at] <= last; at += PIN_ROW) {
        const word = pins[at + 1] - first;
        // Most rows are other nodes', and one unsigned comparison tells so with one branch.
        if (word >>> 0 < count) words[word] = pins[at + 2];
      }
      const result = visit(tick);
      if (result !== undefined) return result;
    }
    return undefined;
  }
}
