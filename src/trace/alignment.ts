import { bitsOf } from '../base/text.js';
import type { Flit } from './flits.js';

/** A flit of each of two runs that correspond, or one that has no partner. */
export interface Pair<T extends Flit = Flit> {
  readonly first?: T;
  readonly second?: T;
}

/** The longest run of missing or extra flits that is skipped, and how many flits after it are compared to confirm it. */
const MAX_GAP = 140;
const LOOKAHEAD = 8;
/** Flits that differ in this many bits are simply unrelated. */
const UNRELATED = 3;

/**
 * Lines up one channel's flits from two runs, so that a lost flit is one unpaired row and not a shift of all the
 * rest. It is greedy, and so linear: a shortest-edit search would be quadratic under a stuck bit.
 */
export function align<T extends Flit>(first: readonly T[], second: readonly T[]): Pair<T>[] {
  const distance = (i: number, j: number): number => {
    if (i >= first.length || j >= second.length)
      return i >= first.length && j >= second.length ? 0 : UNRELATED;
    const differing = first[i].value ^ second[j].value;
    const rest = differing & (differing - 1n);
    return differing === 0n ? 0 : rest === 0n ? 1 : (rest & (rest - 1n)) === 0n ? 2 : UNRELATED;
  };
  const cost = (i: number, j: number): number => {
    let sum = 0;
    for (let k = 0; k < LOOKAHEAD; k++) sum += distance(i + k, j + k);
    return sum;
  };
  const pairs: Pair<T>[] = [];
  for (let i = 0, j = 0; i < first.length || j < second.length;) {
    let skip = [0, 0];
    if (i < first.length && j < second.length && distance(i, j) > 0) {
      let best = cost(i, j);
      for (let k = 1; k <= MAX_GAP && best > UNRELATED; k++) {
        for (const [a, b] of [
          [k, 0],
          [0, k],
        ]) {
          if (i + a >= first.length || j + b >= second.length || distance(i + a, j + b) > 0) continue;
          const total = UNRELATED + cost(i + a, j + b);
          if (total < best) [best, skip] = [total, [a, b]];
        }
      }
    }
    for (let k = 0; k < skip[0]; k++) pairs.push({ first: first[i++] });
    for (let k = 0; k < skip[1]; k++) pairs.push({ second: second[j++] });
    pairs.push({ first: first.at(i++), second: second.at(j++) });
  }
  return pairs;
}

/** The bits in which a pair's flits differ; none if it has only one. */
export function differingBits({ first, second }: Pair): number[] {
  return first && second ? bitsOf(first.value ^ second.value) : [];
}

export function tickOf({ first, second }: Pair): number {
  return Math.min(first?.tick ?? Infinity, second?.tick ?? Infinity);
}
