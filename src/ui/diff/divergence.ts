import type { Failure } from '../../base/errors.js';
import type { CompareLevel } from '../../core/chip.js';
import type { Network } from '../../core/network.js';
import { diffTraces, levelFor } from '../../trace/diff.js';
import { analyse, type Analysis } from '../../trace/findings.js';
import type { TraceReader } from '../../trace/reader.js';

/** Two traces that differ. */
export interface Divergence {
  readonly network: Network;
  readonly names: readonly [string, string];
  readonly failure: Failure;
  readonly analysis: Analysis;
}

/** Prepares the view of two traces around a difference that is already known. */
export function divergenceAt(
  failure: Failure,
  a: TraceReader,
  b: TraceReader,
  level: CompareLevel,
): Divergence {
  const analysis = analyse(a, b, failure.cycle, level);
  return { network: a.network, names: [a.file, b.file], failure, analysis };
}

/** Compares two traces, and prepares the view of them if they differ. */
export function findDivergence(
  first: TraceReader,
  second: TraceReader,
  level?: CompareLevel,
): Divergence | undefined {
  const compare = levelFor(first.network, level);
  const failure = diffTraces(first, second, compare);
  return failure && divergenceAt(failure, first, second, compare);
}
