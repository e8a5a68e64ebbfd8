import type { Failure } from '../base/errors.js';
import { failureLines } from '../base/failure-text.js';
import { print, printVerdict } from './terminal.js';

/** The verdict of a run that failed, its details, and the command to try `next`. */
export function printFailure(failure: Failure, next?: string): void {
  const [first, ...rest] = failureLines(failure);
  printVerdict('FAIL', 'red', first);
  print(...rest);
  if (next) print(`  next: ${next}`);
}
