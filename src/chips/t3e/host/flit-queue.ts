import type { State } from '../../../core/state.js';
import { FLIT_WORDS, HEAD, LENGTH_SHIFT, TAIL } from '../flit.js';
import { LENGTHS } from '../kinds.js';
import { CONTROL } from '../pins.js';
import type { InjectPort } from './inject-port.js';

/** Each host's packets that are formed and wait for one VC of `inject`. */
export class FlitQueue {
  readonly counts: Uint8Array;
  private readonly fronts: Uint8Array;
  private readonly words: Int32Array;

  constructor(
    nodes: number,
    state: State,
    readonly capacity: number,
  ) {
    this.counts = state.uint8(nodes);
    this.fronts = state.uint8(nodes);
    this.words = state.int32(nodes * capacity * FLIT_WORDS);
  }

  push(node: number, low: number, high: number, top = 0): void {
    const at = this.slot(node, this.counts[node]++);
    this.words[at] = low;
    this.words[at + 1] = high;
    this.words[at + CONTROL] = top;
  }

  /** `low` has all but the length. */
  pushHead(node: number, kind: number, low: number, high: number): void {
    this.push(node, low | (LENGTHS[kind] << LENGTH_SHIFT), high, HEAD | kind);
  }

  /** Makes the last flit a tail. */
  close(node: number): void {
    this.words[this.slot(node, this.counts[node] - 1) + CONTROL] |= TAIL;
  }

  /** Sends the front flit if there is one and the VC is open, and says whether it did. */
  send(node: number, port: InjectPort, vc: number): boolean {
    const { words, counts, fronts } = this;
    if (counts[node] === 0 || !port.isOpen(node, vc)) return false;
    const at = this.slot(node, 0);
    port.send(node, vc, words[at], words[at + 1], words[at + CONTROL]);
    fronts[node] = --counts[node] === 0 ? 0 : (fronts[node] + 1) % this.capacity;
    return true;
  }

  private slot(node: number, index: number): number {
    const place = this.fronts[node] + index;
    return (node * this.capacity + (place < this.capacity ? place : place - this.capacity)) * FLIT_WORDS;
  }
}
