import { formatPlace, type Failure } from './errors.js';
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
