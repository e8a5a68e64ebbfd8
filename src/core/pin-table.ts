import type { PinLayout } from './pins.js';
import { Rows } from './rows.js';

/**
 * A node's pins, tick by tick: the inputs to drive and the outputs to expect. A row is the node's words and then a
 * mask of as many, and may stand for several ticks.
 */
export class PinTable {
  /** For each row, the tick after its last, and its line in the text that it came from. */
  private readonly ends: number[] = [];
  private readonly lines: number[] = [];
  private readonly rows = new Rows();
  /** Output bits that are checked, summed over all ticks. */
  checkedBits = 0;

  constructor(private readonly layout: PinLayout) {}

  get ticks(): number {
    return this.ends.at(-1) ?? 0;
  }

  add(values: Int32Array, mask: Int32Array, ticks: number, line: number): void {
    const { words, inputs } = this.layout;
    const at = this.rows.reserve(2 * words);
    this.rows.values.set(values, at);
    this.rows.values.set(mask, at + words);
    this.ends.push(this.ticks + ticks);
    this.lines.push(line);
    for (let word = inputs.words; word < words; word++)
      for (let bits = mask[word]; bits !== 0; bits &= bits - 1) this.checkedBits += ticks;
  }

  /** The row of a tick, counted from the table's start. */
  row(tick: number): { values: Int32Array; mask: Int32Array; line: number } {
    const { words } = this.layout;
    let [low, high] = [0, this.ends.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.ends[middle] > tick) high = middle;
      else low = middle + 1;
    }
    const at = 2 * words * low;
    return {
      values: this.rows.values.subarray(at, at + words),
      mask: this.rows.values.subarray(at + words, at + 2 * words),
      line: this.lines[low],
    };
  }

  /** Overwrites the bits of words `from` to `to` − 1 that a tick's row gives. */
  apply(tick: number, pins: Int32Array, from: number, to: number): void {
    const { values, mask } = this.row(tick);
    for (let word = from; word < to; word++) pins[word] = (pins[word] & ~mask[word]) | values[word];
  }
}
