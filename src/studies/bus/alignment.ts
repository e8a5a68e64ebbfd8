/** Where the end points of the segments should lie: section 6.5.2. */

export interface Alignment {
  /** s: how far a row's or column's segments lie from those of the one before. */
  readonly shift: number;
  /** t: how far the first column's lie from the first row's. */
  readonly offset: number;
}

/** f_n of equation 6.19, with Manhattan distances wrapped in the L×L tile. */
export function neighboringFactor(size: number, segment: number, { shift, offset }: Alignment): number {
  const lines = Array.from({ length: segment }, (_, line) => line);
  const ends = [
    ...lines.map((i) => [i, (i * shift) % segment]),
    ...lines.map((j) => [(j * shift + offset) % segment, j]),
  ];
  const apart = (a: number, b: number): number => Math.min(Math.abs(a - b), segment - Math.abs(a - b));
  const penalty = (distance: number): number => (distance === 0 ? (1 - segment / size) / 2 : 4 ** -distance);
  const totals = ends.map((end) =>
    ends.reduce(
      (sum, other) =>
        other === end ? sum : sum + penalty(apart(end[0], other[0]) + apart(end[1], other[1])),
      0,
    ),
  );
  return Math.max(...totals);
}

/** Sums of the same terms in another order can differ by this much. */
const ROUNDING = 1e-12;

/**
 * Every alignment with the least f_n. As in Table 6.2, shift and offset go from 1 to L/2. The thesis ranks by
 * f_d^α · f_n^β, but f_d as printed is zero for all the good alignments, so it cannot tell them apart.
 */
export function bestAlignments(size: number, segment: number): Alignment[] {
  const values = Array.from({ length: Math.floor(segment / 2) }, (_, i) => i + 1);
  const all = values.flatMap((shift) => values.map((offset) => ({ shift, offset })));
  const factors = all.map((alignment) => neighboringFactor(size, segment, alignment));
  const least = Math.min(...factors);
  return all.filter((_, i) => factors[i] <= least + ROUNDING);
}
