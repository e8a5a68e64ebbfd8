import type { CompareLevel } from '../../core/chip.js';
import { diffTraces, levelFor } from '../../trace/diff.js';
import { analyse } from '../../trace/findings.js';
import type { TraceReader } from '../../trace/reader.js';
import type { Divergence } from './comparison.js';

/** Compares two traces, and prepares the view of them if they differ. */
export function findDivergence(
  first: TraceReader,
  second: TraceReader,
  level?: CompareLevel,
): Divergence | undefined {
  const { network } = first;
  const compare = levelFor(network, level);
  const failure = diffTraces(first, second, compare);
  return (
    failure && {
      network,
      names: [first.file, second.file],
      failure,
      analysis: analyse(first, second, failure.cycle, compare),
    }
  );
}
