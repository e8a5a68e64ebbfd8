import type { State } from '../../core/state.js';
import { joinWords, splitWords, wordsFor } from '../../core/words.js';

/** Bounded queues of flits of any width, in machine state. */
export class FlitQueues {
  private readonly counts: Int32Array;
  private readonly words: Int32Array;
  private readonly size: number;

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

  /** The flit at a place from the front, or 0 past the end. */
  at(queue: number, place = 0): bigint {
    return place < this.counts[queue] ? joinWords(this.words, this.offset(queue, place), this.size) : 0n;
  }

  /** A sender that ignores flow control loses its flit here; the channel's checks report that. */
  push(queue: number, flit: bigint): void {
    if (this.counts[queue] < this.capacity)
      this.words.set(splitWords(flit, this.size), this.offset(queue, this.counts[queue]++));
  }

  pop(queue: number): bigint {
    const flit = this.at(queue);
    this.words.copyWithin(
      this.offset(queue, 0),
      this.offset(queue, 1),
      this.offset(queue, this.counts[queue]--),
    );
    return flit;
  }

  private offset(queue: number, place: number): number {
    return (queue * this.capacity + place) * this.size;
  }
}
