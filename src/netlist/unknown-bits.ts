import { sameWords } from '../core/words.js';

/** Which of a node's output bits were unknown, tick by tick. It keeps the ticks that have yet to be confirmed. */
export class UnknownBits {
  private readonly changes: { readonly tick: number; readonly mask: Int32Array }[];

  constructor(words: number) {
    this.changes = [{ tick: -1, mask: new Int32Array(words) }];
  }

  /** Forgets any later ticks, which a rollback has undone. */
  record(tick: number, mask: Int32Array): void {
    const { changes } = this;
    while (changes[changes.length - 1].tick >= tick) changes.pop();
    if (!sameWords(changes[changes.length - 1].mask, mask)) changes.push({ tick, mask: mask.slice() });
  }

  at(tick: number): Int32Array {
    const { changes } = this;
    let [low, high] = [0, changes.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (changes[middle].tick <= tick) low = middle;
      else high = middle - 1;
    }
    return changes[low].mask;
  }

  /** Gives each mask of the ticks from `start` to `end` − 1 with the number of its ticks, and forgets those ticks. */
  take(start: number, end: number): { mask: Int32Array; ticks: number }[] {
    const { changes } = this;
    const before = changes.filter(({ tick }) => tick < end);
    changes.splice(0, before.length - 1);
    return before
      .map(({ tick, mask }, i) => ({ mask, ticks: (before[i + 1]?.tick ?? end) - Math.max(tick, start) }))
      .filter(({ ticks }) => ticks > 0);
  }
}
