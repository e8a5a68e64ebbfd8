import type { State } from '../../core/state.js';
import { wordsFor } from '../../core/words.js';

/** Bounded queues of flits of any width, in machine state. */
export class FlitQueues {
  /** The places behind a queue's last flit hold 0. */
  readonly words: Int32Array;
  /** Words per flit. */
  readonly size: number;
  private readonly counts: Int32Array;

  constructor(
    queues: number,
    private readonly capacity: number,
    flitBits: number,
    state: State,
  ) {
    this.size = wordsFor(flitBits);
    this.counts = state.int32(queues);
    this.words = state.int32(queues * capacity * this.size);
  }

  count(queue: number): number {
    return this.counts[queue];
  }

  /** Where the front flit of a queue starts in `words`. The others follow it. */
  front(queue: number): number {
    return queue * this.capacity * this.size;
  }

  /** A sender that ignores flow control loses its flit here; the channel's checks report that. */
  push(queue: number, flit: Int32Array, at: number): void {
    const { counts, words, size } = this;
    if (counts[queue] === this.capacity) return;
    const to = this.front(queue) + counts[queue]++ * size;
    for (let i = 0; i < size; i++) words[to + i] = flit[at + i];
  }

  pop(queue: number): void {
    const { words, size } = this;
    const end = this.front(queue) + this.counts[queue]-- * size;
    for (let at = this.front(queue); at < end; at++) words[at] = at + size < end ? words[at + size] : 0;
  }
}
