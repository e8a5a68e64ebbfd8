import type { Failure } from '../core/errors.js';
import { failureLines } from '../vectors/report.js';
import { print, printVerdict } from './terminal.js';

/** The verdict of a run that failed, and its details. */
export function printFailure(failure: Failure): void {
  const [first, ...rest] = failureLines(failure);
  printVerdict('FAIL', 'red', first);
  print(...rest);
}
