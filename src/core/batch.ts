import { readJournal, type CompactPins } from './pin-journal.js';

/**
 * What happened in ticks `start` to `end` − 1. Each array is a list of rows in time order, and a row begins with
 * its tick less `start`.
 */
export interface TraceBatch {
  readonly start: number;
  readonly end: number;
  /** Rows of tick, slot, value: a word of pins changed. A slot is `node * layout.words + word`; all start at 0. */
  readonly pins: Int32Array;
  /** In place of `pins`, which is then empty, from a run that asks for `compact` pins. Only a recorder reads it. */
  readonly compact?: CompactPins;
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

/** The part of a batch before tick `end`. */
export function truncate(batch: TraceBatch, end: number, flitBits: number): TraceBatch {
  if (end >= batch.end) return batch;
  const before = (rows: Int32Array, width: number): Int32Array => {
    let length = rows.length;
    while (length > 0 && batch.start + rows[length - width] >= end) length -= width;
    return rows.subarray(0, length);
  };
  const compactBefore = ({ journal, copies }: CompactPins): CompactPins => ({
    journal: journal.subarray(0, readJournal(journal, batch.start, end)),
    copies,
  });
  return {
    start: batch.start,
    end,
    pins: before(batch.pins, PIN_ROW),
    ...(batch.compact && { compact: compactBefore(batch.compact) }),
    flits: before(batch.flits, flitRow(flitBits)),
    births: before(batch.births, BIRTH_ROW),
  };
}
