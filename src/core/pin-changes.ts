import type { TraceBatch } from './batch.js';
import type { Machine } from './chip.js';
import type { Fabric } from './network.js';
import { lowestBit } from './node-set.js';
import { PinJournal } from './pin-journal.js';
import { Rows } from './rows.js';
import { differingWords } from './words.js';

/**
 * Whether a run's batches hold its pins. `compact` ones cost the least to record, but only a recorder can read them,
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
  /** Of a node's pins: all words, and those of its outputs, which come last. */
  private readonly words: number;
  private readonly outputWords: number;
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
    this.words = layout.words;
    this.seen = fabric.state.int32(fabric.pins.length);
    this.traced = tracing !== false;
    this.journal = tracing === 'compact' ? new PinJournal(fabric, this.seen, layout, machine) : undefined;
    this.rows = this.journal?.words ?? new Rows();
    const listeners: number[] = [];
    this.listenersFrom = new Int32Array(topology.nodes * outputWords + 1);
    for (let node = 0; node < topology.nodes; node++) {
      for (let word = 0; word < outputWords; word++) {
        listeners.push(...machine.listeners(node, word));
        this.listenersFrom[node * outputWords + word + 1] = listeners.length;
      }
    }
    this.listeners = Int32Array.from(listeners);
  }

  /** What the changes count towards a full batch. Nothing passes over a journal, and each of its batches costs a chunk. */
  get weight(): number {
    return this.journal ? this.rows.length >> 2 : this.rows.length;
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
    if (this.journal) return this.journal.record(node);
    const { seen, fabric, words, rows } = this;
    const { pins } = fabric;
    for (let word = 0; word < words; word += 32) {
      const first = node * words + word;
      for (
        let bits = differingWords(pins, seen, first, Math.min(32, words - word));
        bits !== 0;
        bits &= bits - 1
      ) {
        const slot = first + lowestBit(bits);
        seen[slot] = pins[slot];
        rows.add(fabric.tick - fabric.batchStart, slot, pins[slot]);
      }
    }
  }

  /** Returns whether any output has changed. */
  wakeListeners(node: number): boolean {
    const { seen, listeners, listenersFrom, outputWords, traced } = this;
    const { pins, awake } = this.fabric;
    let any = 0;
    for (let word = 0; word < outputWords; word += 32) {
      const first = (node + 1) * this.words - outputWords + word;
      let bits = differingWords(pins, seen, first, Math.min(32, outputWords - word));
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
}
