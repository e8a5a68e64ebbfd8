/** A mean, and the half-width of its 95% confidence interval; one sample has none. */
export interface Estimate {
  readonly mean: number;
  readonly margin?: number;
}

/** Student's t at 97.5%, for 1 to 10 degrees of freedom. */
const T_VALUES = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];
const Z = 1.96;

/** Beyond the table, the first terms of the expansion in 1/n are right to three digits. */
function studentT(freedom: number): number {
  return (
    T_VALUES[freedom - 1] ??
    Z + (Z ** 3 + Z) / (4 * freedom) + (5 * Z ** 5 + 16 * Z ** 3 + 3 * Z) / (96 * freedom ** 2)
  );
}

export function estimate(samples: readonly number[]): Estimate {
  const count = samples.length;
  const mean = samples.reduce((sum, sample) => sum + sample, 0) / count;
  if (count < 2) return { mean };
  const variance = samples.reduce((sum, sample) => sum + (sample - mean) ** 2, 0) / (count - 1);
  return { mean, margin: studentT(count - 1) * Math.sqrt(variance / count) };
}
