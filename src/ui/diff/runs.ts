import type { Failure } from '../../base/errors.js';
import type { CompareLevel } from '../../core/chip.js';
import type { Network } from '../../core/network.js';
import { levelFor } from '../../trace/diff.js';
import { TraceReader } from '../../trace/reader.js';
import { isVcd } from '../../waveforms/format.js';
import { excerptOf } from '../../waveforms/temporary-trace.js';
import { readVcdRun, type VcdRun, type VcdRunOptions } from '../../waveforms/vcd-run.js';
import { divergenceAt, findDivergence, type Divergence } from './divergence.js';

export interface RunComparisonOptions extends Omit<VcdRunOptions, 'scope' | 'like'> {
  /** For each file. */
  readonly scopes?: readonly (string | undefined)[];
  readonly compare?: CompareLevel;
}

export interface RunComparison {
  readonly network: Network;
  readonly compare: CompareLevel;
  readonly divergence?: Divergence;
  /** Why each run failed, where its trace says so. A VCD does not. */
  readonly failures: Readonly<Record<'first' | 'second', Failure | undefined>>;
  readonly warnings: readonly string[];
}

/** Compares two runs, each a trace or a VCD. An output that is X or Z where it counts is a divergence. */
export function compareRuns(files: readonly string[], options: RunComparisonOptions = {}): RunComparison {
  const opened: TraceReader[] = [];
  const keep = (trace: TraceReader): TraceReader => (opened.push(trace), trace);
  try {
    const recorded = files.map((file) => (isVcd(file) ? undefined : keep(new TraceReader(file))));
    const runs = recorded.map((trace, side): VcdRun => {
      if (trace) return { trace, checkedFrom: 0, warnings: trace.warning ? [trace.warning] : [] };
      const like = opened.at(0)?.network;
      const run = readVcdRun(files[side], { ...options, scope: options.scopes?.[side], like });
      keep(run.trace);
      return run;
    });
    const { network, firstTick } = runs[0].trace;
    const compare = levelFor(network, options.compare);
    const start = Math.max(firstTick, ...runs.map((run) => run.checkedFrom));
    const end = firstTick + (options.cycles ?? Infinity) * network.design.ticksPerCycle;
    const cut = (start > firstTick || end < Infinity) && runs[1].trace.firstTick === firstTick;
    const [a, b] = runs.map(({ trace }) => (cut ? keep(excerptOf(trace, start, end)) : trace));

    let divergence = findDivergence(a, b, compare);
    for (const run of runs) {
      const failure = compare === 'cycle' ? run.unknownPin : run.unknownFlit;
      if (!failure || (divergence && divergence.failure.cycle < failure.cycle)) continue;
      divergence = divergenceAt(failure, a, b, compare);
    }
    const warnings = runs.flatMap((run) => run.warnings);
    if (cut && start > firstTick)
      warnings.push(`comparing from cycle ${network.cycleOf(start)}, after the first clock edge under reset`);
    const [first, second] = recorded.map((trace) => trace?.ending().failure);
    return { network, compare, divergence, failures: { first, second }, warnings: [...new Set(warnings)] };
  } finally {
    for (const trace of opened) trace.close();
  }
}
