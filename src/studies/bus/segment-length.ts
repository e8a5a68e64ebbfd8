/** How long a segment should be: the analysis of section 6.5.1, which leaves contention out. */

/** Equation 6.9: how far a bus carries a packet that has `remaining` to go. Its sums need an even `segment`. */
function busDistance(segment: number, remaining: number): number {
  const half = segment / 2;
  if (remaining >= segment) return half;
  const whole = remaining >= half ? Math.ceil(remaining - half) : Math.floor(half - remaining);
  let sum = Math.min(half, remaining) * whole;
  for (let i = whole + 1; i <= half; i++) sum += (remaining + half - i) / 2;
  return sum / half;
}

/** n_o of equation 6.10 for a random permutation. The last step counts in part, so that lengths do not tie. */
export function analyticSteps(size: number, segment: number): number {
  let remaining = size / 2;
  for (let steps = 0; ; steps++) {
    const gain = 1 + (2 / segment) * (busDistance(segment, remaining) - 1);
    // With L = 2 every node is on a bus, and the last hop is approached without end.
    if (gain >= remaining || remaining < 1e-9) return steps + Math.min(1, remaining / gain);
    remaining -= gain;
  }
}

/** The even length, up to N, with the fewest steps. */
export function bestSegment(size: number): number {
  const lengths = Array.from({ length: Math.floor(size / 2) }, (_, i) => 2 * (i + 1));
  return lengths.reduce((best, length) =>
    analyticSteps(size, length) < analyticSteps(size, best) ? length : best,
  );
}
