import type { State } from './state.js';

/**
 * Queues of numbers that a vector's steps fill and hosts drain. Only the cursors are machine state, so a
 * checkpoint stays small; in return, `push` is allowed only while no checkpoint is pending.
 */
export class Backlog {
  private readonly queues = new Map<number, number[]>();
  private readonly remaining: Int32Array;

  constructor(count: number, state: State) {
    this.remaining = state.int32(count);
  }

  push(queue: number, values: readonly number[]): void {
    const items = (this.remaining[queue] > 0 && this.queues.get(queue)) || [];
    for (const value of values) items.push(value);
    this.queues.set(queue, items);
    this.remaining[queue] += values.length;
  }

  has(queue: number): boolean {
    return this.remaining[queue] !== 0;
  }

  /** The queue must not be empty. */
  peek(queue: number): number {
    const items = this.queues.get(queue) ?? [];
    return items[items.length - this.remaining[queue]];
  }

  shift(queue: number): number {
    const value = this.peek(queue);
    this.remaining[queue]--;
    return value;
  }
}
