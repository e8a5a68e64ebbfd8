/** MurmurHash3's finaliser: every input bit affects every output bit. */
function scramble(value: number): number {
  let h = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

/**
 * Folds `value` into the 32-bit `hash`. Chained over a seed and some counters it is the project's source of
 * randomness: with no state of its own, it draws the same after a rollback and in any order.
 */
export function mix(hash: number, value: number): number {
  return scramble((scramble(hash) + Math.imul(value + 1, 0x9e3779b9)) | 0);
}

/** A hash as a fraction strictly between 0 and 1. */
export function fraction(hash: number): number {
  return ((hash >>> 0) + 0.5) / 2 ** 32;
}

/** A hash as an integer from 0 to `limit` − 1. */
export function below(hash: number, limit: number): number {
  return Math.floor(fraction(hash) * limit);
}

/** One seeded sequence of draws, for code that makes a stimulus before it runs. */
export class Dice {
  private draws = 0;

  constructor(private readonly seed: number) {}

  /** An integer from 0 to `limit` − 1. */
  below(limit: number): number {
    return below(mix(this.seed, this.draws++), limit);
  }

  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  chance(probability: number): boolean {
    return fraction(mix(this.seed, this.draws++)) < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** From `least` to `most` results of `make`. */
  some<T>(least: number, most: number, make: () => T): T[] {
    return Array.from({ length: this.between(least, most) }, make);
  }

  bits(width: number): bigint {
    let value = 0n;
    for (let have = 0; have < width; have += 32) value = (value << 32n) | BigInt(this.below(2 ** 32));
    return BigInt.asUintN(width, value);
  }
}
