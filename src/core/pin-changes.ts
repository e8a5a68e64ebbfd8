import type { TraceBatch } from './batch.js';
import type { Machine } from './chip.js';
import type { Fabric } from './fabric.js';
import { lowestBit } from './node-set.js';
import { PinJournal } from './pin-journal.js';
import { Rows } from './rows.js';

/**
 * Whether a run's batches hold its pins. `compact` ones cost the least to record, but nothing else can read them,
 * and the run must never be steered, forced or restored.
 */
export type PinTracing = boolean | 'compact';

/** Notices which words of a node's pins have changed: for the trace, and to wake the nodes that read them. */
export class PinChanges {
  /** The changes since they were last taken: rows of `TraceBatch.pins`, or the journal's words. */
  readonly rows: Rows;
  private readonly journal: PinJournal | undefined;
  private readonly traced: boolean;
  /** The pins as last seen. */
  private readonly seen: Int32Array;
  /** Of a node's pins: all words, those of its inputs, and those of its outputs, which come last. */
  private readonly words: number;
  private readonly inputWords: number;
  private readonly outputWords: number;
  /** For the journal, at the first slot of every 32 outputs of a node: which of them its last edge changed. */
  private readonly fresh: Int32Array;
  /** At the first slot of every 32 inputs of a node, if some are copies: which of them are not. */
  private readonly originals: Int32Array | undefined;
  /** For each output word, a range of `listeners`. */
  private readonly listenersFrom: Int32Array;
  private readonly listeners: Int32Array;

  /** With `tracing`, `record` is called for a node in each tick in which it is awake; otherwise never. */
  constructor(
    private readonly fabric: Fabric,
    machine: Machine,
    tracing: PinTracing,
  ) {
    const { layout, topology } = fabric.network;
    const outputWords = (this.outputWords = layout.outputs.words);
    this.traced = tracing !== false;
    this.words = layout.words;
    this.inputWords = layout.inputs.words;
    this.seen = fabric.state.int32(fabric.pins.length);
    this.fresh = new Int32Array(tracing === 'compact' ? fabric.pins.length : 0);
    const listeners: number[] = [];
    this.listenersFrom = new Int32Array(topology.nodes * outputWords + 1);
    for (let node = 0; node < topology.nodes; node++) {
      for (let word = 0; word < outputWords; word++) {
        listeners.push(...machine.listeners(node, word));
        this.listenersFrom[node * outputWords + word + 1] = listeners.length;
      }
    }
    this.listeners = Int32Array.from(listeners);
    const copies = tracing === 'compact' ? this.findCopies(machine) : undefined;
    this.journal = copies && new PinJournal(fabric.pins, this.seen, copies);
    this.originals = copies?.length ? this.allBut(copies) : undefined;
    this.rows = this.journal?.words ?? new Rows();
    for (let node = 0; node < topology.nodes; node++) this.noteOutputs(node);
  }

  take(): Pick<TraceBatch, 'pins' | 'compact'> {
    const { journal } = this;
    return journal ? { pins: new Int32Array(0), compact: journal.take() } : { pins: this.rows.take() };
  }

  /** The node's words as last recorded. */
  recorded(node: number): Int32Array {
    return this.seen.subarray(node * this.words, (node + 1) * this.words);
  }

  record(node: number): void {
    if (this.journal) return this.recordCompact(node, this.journal);
    const { seen, fabric, words, rows } = this;
    const { pins } = fabric;
    for (let word = 0; word < words; word += 32) {
      const first = node * words + word;
      for (let bits = this.changed(first, Math.min(32, words - word)); bits !== 0; bits &= bits - 1) {
        const slot = first + lowestBit(bits);
        seen[slot] = pins[slot];
        rows.add(fabric.tick - fabric.batchStart, slot, pins[slot]);
      }
    }
  }

  /** After a clock edge, call this or `wakeListeners`. */
  noteOutputs(node: number): void {
    const { words, inputWords, fresh } = this;
    if (!this.journal) return;
    for (let word = inputWords; word < words; word += 32)
      fresh[node * words + word] = this.changed(node * words + word, Math.min(32, words - word));
  }

  /** Returns whether any output has changed. */
  wakeListeners(node: number): boolean {
    const { seen, fresh, listeners, listenersFrom, outputWords, traced } = this;
    const { pins, awake } = this.fabric;
    let any = 0;
    for (let word = 0; word < outputWords; word += 32) {
      const first = (node + 1) * this.words - outputWords + word;
      let bits = this.changed(first, Math.min(32, outputWords - word));
      if (this.journal) fresh[first] = bits;
      for (any |= bits; bits !== 0; bits &= bits - 1) {
        const offset = lowestBit(bits);
        if (!traced) seen[first + offset] = pins[first + offset];
        const range = node * outputWords + word + offset;
        for (let i = listenersFrom[range], last = listenersFrom[range + 1]; i < last; i++)
          awake.add(listeners[i]);
      }
    }
    return any !== 0;
  }

  private findCopies(machine: Machine): Int32Array {
    const copies: number[] = [];
    for (let node = 0; node < this.fabric.network.topology.nodes; node++) {
      for (let word = 0; word < this.inputWords; word++) {
        const source = machine.copyOf?.(node, word) ?? -1;
        if (source >= 0) copies.push(node * this.words + word, source);
      }
    }
    return Int32Array.from(copies);
  }

  private allBut(copies: Int32Array): Int32Array {
    const { words, inputWords } = this;
    const originals = new Int32Array(this.seen.length);
    const flip = (slot: number): void => {
      const bit = (slot % words) % 32;
      originals[slot - bit] ^= 1 << bit;
    };
    for (let slot = 0; slot < originals.length; slot++) if (slot % words < inputWords) flip(slot);
    for (let at = 0; at < copies.length; at += 2) flip(copies[at]);
    return originals;
  }

  /** Only a clock edge changes the outputs of such a run, so they need not be compared again. */
  private recordCompact(node: number, journal: PinJournal): void {
    const { words, inputWords, fresh, originals } = this;
    const { tick } = this.fabric;
    const base = node * words;
    for (let word = 0; word < inputWords; word += 32) {
      const first = base + word;
      const bits = originals
        ? this.changedAmong(first, originals[first])
        : this.changed(first, Math.min(32, inputWords - word));
      journal.add(tick, first, bits);
    }
    for (let word = inputWords; word < words; word += 32) journal.add(tick, base + word, fresh[base + word]);
  }

  /** Which of up to 32 slots are not as last seen. It has no branch on them, since none could be predicted. */
  private changed(first: number, count: number): number {
    const { seen } = this;
    const { pins } = this.fabric;
    let bits = 0;
    for (let slot = first + count - 1; slot >= first; slot--)
      bits = (bits << 1) | +(pins[slot] !== seen[slot]);
    return bits;
  }

  private changedAmong(first: number, among: number): number {
    if (among === 0) return 0;
    const lowest = lowestBit(among);
    return (this.changed(first + lowest, 32 - Math.clz32(among) - lowest) << lowest) & among;
  }
}
