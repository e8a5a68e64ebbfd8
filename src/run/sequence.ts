/** The result of runs that follow one another on the same boards, with a reset between them. */
import type { BoardReport } from './board-monitor.js';
import type { RunResult } from './run.js';
import { isOnlyUnjudged } from './verdict.js';

/** A later run could not change this result. One that is inconclusive could still be followed by a failure. */
export const isFinal = ({ status }: RunResult): boolean => status !== 'passed' && status !== 'inconclusive';

const SUMMED = [
  'cycles',
  'flits',
  'checkedPins',
  'unknownBits',
  'roundTrips',
  'rollbacks',
  'retries',
  'bytesSent',
  'bytesReceived',
  'bytesDropped',
] as const;

function sum(earlier: BoardReport, later: BoardReport | undefined): BoardReport {
  const totals = SUMMED.filter((key) => later?.[key] !== undefined).map(
    (key) => [key, (earlier[key] ?? 0) + (later?.[key] ?? 0)] as const,
  );
  return { ...earlier, ...later, ...Object.fromEntries(totals) };
}

export function followedBy(earlier: RunResult, later: RunResult): RunResult {
  const counts = {
    cycles: earlier.cycles + later.cycles,
    boards: earlier.boards.map((board, i) => sum(board, later.boards.at(i))),
    exercised: earlier.exercised.map((was, i) => was || later.exercised[i]),
  };
  if (isFinal(later)) return { ...later, ...counts };
  const unjudged = new Set(
    [earlier, later].flatMap((result) => ('unjudged' in result && result.unjudged) || []),
  );
  // --strict is the lesser reason.
  const isDeciding =
    earlier.status === 'inconclusive' && !(isOnlyUnjudged(earlier) && later.status === 'inconclusive');
  return {
    ...(isDeciding ? earlier : later),
    ...counts,
    ...(unjudged.size > 0 && { unjudged: [...unjudged] }),
  };
}
