/**
 * What happened in ticks `start` to `end` − 1. Each array is a list of rows in time order, and a row begins with
 * its tick less `start`.
 */
export interface TraceBatch {
  readonly start: number;
  readonly end: number;
  /** Rows of tick, slot, value: a word of pins changed. A slot is `node * layout.words + word`; all start at 0. */
  readonly pins: Int32Array;
  /** Rows of tick, channel, then the flit's words: a flit crossed that channel. */
  readonly flits: Int32Array;
  /** Rows of tick, node, age: the node's host starts on a packet that was created `age` ticks before. */
  readonly births: Int32Array;
}

export const PIN_ROW = 3;
export const BIRTH_ROW = 3;

/** The length of a row of `TraceBatch.flits`. */
export function flitRow(flitBits: number): number {
  return 2 + Math.ceil(flitBits / 32);
}

/** A list of rows that grows by doubling, and is reused from batch to batch. */
export class Rows {
  values = new Int32Array(1024);
  length = 0;

  /** Appends a row, and returns where the caller is to write it in `values`. */
  reserve(width: number): number {
    const at = this.length;
    this.length += width;
    if (this.length > this.values.length) {
      const grown = new Int32Array(this.length * 2);
      grown.set(this.values);
      this.values = grown;
    }
    return at;
  }

  add(a: number, b: number, c: number): void {
    const at = this.reserve(3);
    const { values } = this;
    values[at] = a;
    values[at + 1] = b;
    values[at + 2] = c;
  }

  take(): Int32Array {
    const rows = this.values.slice(0, this.length);
    this.length = 0;
    return rows;
  }
}

/** The part of a batch before tick `end`. */
export function truncate(batch: TraceBatch, end: number, flitBits: number): TraceBatch {
  if (end >= batch.end) return batch;
  const before = (rows: Int32Array, width: number): Int32Array => {
    let length = rows.length;
    while (length > 0 && batch.start + rows[length - width] >= end) length -= width;
    return rows.subarray(0, length);
  };
  return {
    start: batch.start,
    end,
    pins: before(batch.pins, PIN_ROW),
    flits: before(batch.flits, flitRow(flitBits)),
    births: before(batch.births, BIRTH_ROW),
  };
}
