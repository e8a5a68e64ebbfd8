import { formatPlace, type Failure, type InconclusiveError } from './errors.js';
import { printable } from './text.js';

/** A failure as lines of text: where, then what, then the details. */
export function failureLines(failure: Failure): string[] {
  const { cycle, node, board, port, summary, details } = failure;
  const where = [
    `cycle ${cycle}`,
    node && `node ${node}${board ? ` (board ${board})` : ''}`,
    port && `port ${port}`,
  ];
  return [`${where.filter(Boolean).join(', ')}: ${summary}`, ...details.map((detail) => `  ${detail}`)].map(
    printable,
  );
}

export function failurePlace(file: string, failure?: Failure): string {
  return printable(formatPlace(failure?.place ?? { file }));
}

export const unjudgedLines = (unjudged: readonly string[] = []): string[] =>
  unjudged.map((what) => printable(`not judged: ${what}`));

/** Why a run is inconclusive, and then what it saw. */
export function inconclusiveLines({
  reason = '',
  observed,
  unjudged,
}: Partial<Pick<InconclusiveError, 'reason' | 'observed' | 'unjudged'>>): string[] {
  const details = [...(observed ? failureLines(observed) : []), ...unjudgedLines(unjudged)];
  return [printable(reason), ...details.map((line) => `  ${line}`)];
}
