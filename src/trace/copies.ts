import { PIN_ROW } from '../core/batch.js';

/** The slots whose changes a trace leaves out, because each always equals another. */
export class Copies {
  /** For each slot, a range of `copies`. */
  private readonly from: Int32Array;
  private readonly copies: Int32Array;

  /** `pairs` are as `CompactPins.copies`. Throws if they are not sound. */
  constructor(pairs: ArrayLike<number>, slots: number) {
    if (pairs.length % 2 !== 0) throw new Error('a copy has no source');
    const from = (this.from = new Int32Array(slots + 1));
    const isCopy = new Uint8Array(slots);
    for (let at = 0; at < pairs.length; at += 2) {
      const [copy, source] = [pairs[at] >>> 0, pairs[at + 1] >>> 0];
      if (copy >= slots || source >= slots) throw new Error('a copy is out of range');
      if (isCopy[copy]++) throw new Error('a copy has two sources');
      from[source]++;
    }
    for (let slot = 1; slot <= slots; slot++) from[slot] += from[slot - 1];
    this.copies = new Int32Array(pairs.length / 2);
    for (let at = pairs.length - 2; at >= 0; at -= 2) {
      if (isCopy[pairs[at + 1]]) throw new Error('the source of a copy is a copy');
      this.copies[--from[pairs[at + 1]]] = pairs[at];
    }
  }

  /** Rows of pins, each followed by those of its copies. Throws if they would be more than `limit` numbers. */
  expand(rows: Int32Array, limit: number): Int32Array {
    const { from, copies } = this;
    if (copies.length === 0) return rows;
    let length = rows.length;
    for (let at = 1; at < rows.length; at += PIN_ROW)
      length += PIN_ROW * (from[rows[at] + 1] - from[rows[at]]);
    if (length > limit) throw new Error('its pins have too many copies');
    const all = new Int32Array(length);
    let end = 0;
    const add = (row: number, slot: number): void => {
      all[end++] = rows[row];
      all[end++] = slot;
      all[end++] = rows[row + 2];
    };
    for (let row = 0; row < rows.length; row += PIN_ROW) {
      const slot = rows[row + 1];
      add(row, slot);
      for (let i = from[slot]; i < from[slot + 1]; i++) add(row, copies[i]);
    }
    return all;
  }
}
