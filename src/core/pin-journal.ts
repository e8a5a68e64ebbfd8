/** Pin changes in the form that a trace file stores as `Chunk.journal`, which protocols/trace.proto defines. */
import type { Machine } from './chip.js';
import { lowestBit } from './node-set.js';
import type { PinLayout } from './pins.js';
import { Rows } from './rows.js';
import { differingWords } from './words.js';

/** A batch's pins, for a recorder that passes them on unread. */
export interface CompactPins {
  /** Valid only until the run goes on. An array for each batch would keep the garbage collector busy. */
  readonly journal: Int32Array;
  /** Pairs of a slot that the journal leaves out, and the slot that it always equals. */
  readonly copies: Int32Array;
  /** Every slot at the end of the batch, with 0 for the copies. It too is valid only until the run goes on. */
  readonly snapshot?: Int32Array;
}

/** The slots that one entry covers. The rest of its first word is the distance from the entry before. */
const SPAN = 16;
const MASK = (1 << SPAN) - 1;
/** Starts a mark: this word, a tick and a slot. */
const MARK = 0;
const MARK_WORDS = 3;

/** Writes the changes of a fabric's pins as they happen, and keeps `seen` level with what it has written. */
export class PinJournal {
  readonly words = new Rows();
  private readonly copies: Int32Array;
  /** The first slot and the length of each stretch without a copy that one entry can cover, and each node's range. */
  private readonly spans: Int32Array;
  private readonly spansFrom: Int32Array;
  private tick = -1;
  private slot = 0;

  constructor(
    private readonly fabric: { readonly pins: Int32Array; readonly tick: number },
    private readonly seen: Int32Array,
    layout: PinLayout,
    machine: Pick<Machine, 'copyOf'>,
  ) {
    const nodes = seen.length / layout.words;
    const copies: number[] = [];
    const spans: number[] = [];
    this.spansFrom = new Int32Array(nodes + 1);
    for (let node = 0, slot = 0; node < nodes; node++) {
      for (let word = 0, length = 0; word < layout.words; word++, slot++) {
        const source = machine.copyOf?.(node, word) ?? -1;
        length = source >= 0 ? 0 : (length % SPAN) + 1;
        if (length === 0) copies.push(slot, source);
        else if (length === 1) spans.push(slot, length);
        else spans[spans.length - 1] = length;
      }
      this.spansFrom[node + 1] = spans.length;
    }
    this.copies = Int32Array.from(copies);
    this.spans = Int32Array.from(spans);
  }

  record(node: number): void {
    const { fabric, seen, spans, spansFrom } = this;
    for (let at = spansFrom[node], end = spansFrom[node + 1]; at < end; at += 2) {
      const changed = differingWords(fabric.pins, seen, spans[at], spans[at + 1]);
      if (changed !== 0) this.addEntry(spans[at], changed);
    }
  }

  take(): CompactPins {
    this.tick = -1;
    return { journal: this.words.lend(), copies: this.copies, snapshot: this.seen };
  }

  private addEntry(first: number, changed: number): void {
    const { seen, words } = this;
    const { pins, tick } = this.fabric;
    let at = words.reserve(MARK_WORDS + 1 + SPAN);
    const { values } = words;
    let distance = first - this.slot;
    if (tick !== this.tick || distance >>> (32 - SPAN) !== 0) {
      values[at++] = MARK;
      values[at++] = this.tick = tick;
      values[at++] = first;
      distance = 0;
    }
    this.slot = first;
    values[at++] = (distance << SPAN) | changed;
    for (let bits = changed; bits !== 0; bits &= bits - 1) {
      const slot = first + lowestBit(bits);
      values[at++] = seen[slot] = pins[slot];
    }
    words.length = at;
  }
}

/**
 * Visits a journal's changes in ticks `start` to `end` − 1, with their ticks less `start`. Returns how many of its
 * words they take. Throws if it is not sound.
 */
export function readJournal(
  journal: ArrayLike<number>,
  start: number,
  end: number,
  visit?: (tick: number, slot: number, value: number) => void,
): number {
  let [at, tick, slot] = [0, -1, 0];
  while (at < journal.length) {
    const head = journal[at];
    if (head === MARK) {
      const marked = (journal[at + 1] - start) >>> 0;
      if (marked >= end - start) return at;
      if (marked < tick) throw new Error('its journal goes back in time');
      [tick, slot] = [marked, journal[at + 2] >>> 0];
      at += MARK_WORDS;
      continue;
    }
    if (tick < 0) throw new Error('its journal does not start with a tick');
    slot += head >>> SPAN;
    at++;
    for (let bits = head & MASK; bits !== 0; bits &= bits - 1, at++)
      visit?.(tick, slot + lowestBit(bits), journal[at]);
  }
  if (at > journal.length) throw new Error('its journal is cut off');
  return at;
}
