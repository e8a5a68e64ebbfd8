import { below, fraction, mix } from '../../src/core/random.js';

/** A seeded stream of random choices. The same seeds always give the same stream. */
export class Dice {
  private readonly seed: number;
  private draws = 0;

  constructor(...seeds: number[]) {
    this.seed = seeds.reduce(mix, 0);
  }

  word(): number {
    return mix(this.seed, this.draws++) >>> 0;
  }

  /** Both ends are included. */
  between(least: number, most: number): number {
    return least + below(this.word(), most - least + 1);
  }

  chance(probability: number): boolean {
    return fraction(this.word()) < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[below(this.word(), choices.length)];
  }

  /** One of the keys, as often as its weight says. */
  weighted<Key extends string>(weights: Record<Key, number>): Key {
    const keys = Object.keys(weights) as Key[];
    let left = fraction(this.word()) * keys.reduce((sum, key) => sum + weights[key], 0);
    return keys.find((key) => (left -= weights[key]) < 0)!;
  }
}
