/** Section 4: which VC each route round a ring starts on. */
import { below, fraction, mix } from '../../core/random.js';

/** The T3E's tables have this many entries a direction, chosen by the low bits of the destination. */
export const TABLE_ENTRIES = 8;

/** For each node of a ring, a bit for each entry of its table in one direction. */
export type RingTable = readonly number[];

/** Signed hops the shortest way round. A half-way tie goes + from an even node and − from an odd one. */
export function ringOffset(size: number, from: number, to: number): number {
  const forward = (to - from + size) % size;
  const goesBack = forward * 2 > size || (forward * 2 === size && from % 2 === 1);
  return goesBack ? forward - size : forward;
}

/** Whether a route of signed `hops` passes through node 0, rather than starting or ending there. */
export function crossesDateline(size: number, from: number, hops: number): boolean {
  return from !== 0 && (from + hops > size || from + hops < 0);
}

/** The ring itself, then the partitions of it that section 4 weighs. */
function subringSizes(size: number): number[] {
  return [size, ...[16, 8, 4].filter((part) => part < size && size % part === 0)];
}

/** A table entry that may be either VC, with the loads that it puts on one. */
interface Choice {
  readonly from: number;
  readonly entry: number;
  /** One for each route and link, as `subring * size + link`. */
  readonly loads: number[];
  constrained: boolean;
}

/** One direction of a ring, with every route on VC 0 until it crosses the dateline. */
class RingLoads {
  /** Routes on VC 0 less those on VC 1. */
  readonly imbalance: Int32Array;
  /** One over the square of the most routes on any link of that subring size. */
  readonly weights: Float64Array;
  readonly choices: Choice[];

  constructor(size: number, step: number, entries: number) {
    const sizes = subringSizes(size);
    const totals = new Int32Array(sizes.length * size);
    const choices = new Map<number, Choice>();
    this.imbalance = new Int32Array(totals.length);
    for (let pair = 0; pair < size * size; pair++) {
      const [from, to] = [Math.floor(pair / size), pair % size];
      const hops = ringOffset(size, from, to);
      if (Math.sign(hops) !== step) continue;
      const entry = to % entries;
      const choice = choices.get(from * size + entry) ?? { from, entry, loads: [], constrained: false };
      choices.set(from * size + entry, choice);
      choice.constrained ||= crossesDateline(size, from, hops);
      sizes.forEach((part, subring) => {
        if (Math.floor(from / part) !== Math.floor(to / part)) return;
        for (let hop = 0; hop !== hops; hop += step) {
          const load = subring * size + ((from + hop + size) % size);
          totals[load]++;
          this.imbalance[load] += crossesDateline(size, from, hop + step) ? -1 : 1;
          choice.loads.push(load);
        }
      });
    }
    const most = sizes.map((_, subring) =>
      Math.max(1, ...totals.subarray(subring * size, (subring + 1) * size)),
    );
    this.weights = Float64Array.from(totals, (_, load) => most[Math.floor(load / size)] ** -2);
    this.choices = [...choices.values()].filter(({ constrained }) => !constrained);
  }

  /** Moves an entry's routes to VC 1, or back if `by` is −1. Returns the change in the summed squares. */
  shift({ loads }: Choice, by: number): number {
    const { imbalance, weights } = this;
    let change = 0;
    for (const load of loads) {
      const before = imbalance[load];
      imbalance[load] -= 2 * by;
      change += (imbalance[load] ** 2 - before ** 2) * weights[load];
    }
    return change;
  }
}

const TRIALS_PER_CHOICE = 600;
const FIRST_TEMPERATURE = 0.5;
const LAST_TEMPERATURE = 1e-4;

/**
 * Simulated annealing on the summed squares of every link's balance, in the ring and its subrings. `step` is the
 * direction, 1 or −1. The result is the same every time. An entry that no shortest route uses stays 0.
 */
export function annealRing(size: number, step: number, entries = TABLE_ENTRIES): RingTable {
  const ring = new RingLoads(size, step, entries);
  const table = new Array<number>(size).fill(0);
  const flip = (choice: Choice): number => {
    table[choice.from] ^= 1 << choice.entry;
    return ring.shift(choice, (table[choice.from] >> choice.entry) & 1 ? 1 : -1);
  };
  const trials = TRIALS_PER_CHOICE * ring.choices.length;
  let best = table.slice();
  for (let trial = 0, cost = 0, least = 0; trial < trials; trial++) {
    const temperature = FIRST_TEMPERATURE * (LAST_TEMPERATURE / FIRST_TEMPERATURE) ** (trial / trials);
    const choice = ring.choices[below(mix(trial, 0), ring.choices.length)];
    const change = flip(choice);
    if (fraction(mix(trial, 1)) < Math.exp(-change / temperature)) cost += change;
    else flip(choice);
    if (cost < least - 1e-9) [least, best] = [cost, table.slice()];
  }
  return best;
}

const annealed = new Map<number, RingTable>();

/** `annealRing` for the T3E's own tables, computed once. */
export function optimisedTable(size: number, step: number): RingTable {
  const table = annealed.get(size * step) ?? annealRing(size, step);
  annealed.set(size * step, table);
  return table;
}
