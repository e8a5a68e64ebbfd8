/** A vector for a test runner, where anything but a pass must throw. */
import { lastValueFrom } from 'rxjs';
import { InconclusiveError, InputError, LinkError, RouterFailure } from '../base/errors.js';
import { failureLines, failurePlace, inconclusiveLines } from '../base/failure-text.js';
import { runSuite, whyNotPassed, type SuiteOptions, type VectorResult } from './suite.js';
import type { Vector } from './vector.js';

/**
 * Replays a vector in a test runner. It resolves only if the vector passed and exercised every board.
 *
 * @throws {@link RouterFailure} if the router is wrong.
 * @throws {@link InconclusiveError} if the run cannot tell, or with `strict` if it left a check unjudged.
 * @throws {@link LinkError} if a board or its link fails.
 * @throws {@link InputError} for bad options, and wherever {@link runSuite} would skip the vector.
 * @example
 * test.each(loadSuite(['vectors']))('$name', (vector) => checkVector(vector, { boards: [{ port: 'virtual' }] }));
 */
export async function checkVector(vector: Vector, options: SuiteOptions = {}): Promise<VectorResult> {
  const result = await lastValueFrom(runSuite([vector], options));
  const { status, file, failure, reason } = result;
  if (failure) {
    const message = [failurePlace(file, failure), ...failureLines(failure)].join('\n');
    throw Object.assign(new RouterFailure(failure), { message });
  }
  if (status === 'inconclusive') {
    const message = [failurePlace(file, result.observed), ...inconclusiveLines(result)].join('\n');
    throw Object.assign(new InconclusiveError(reason ?? '', result.observed, result.unjudged), { message });
  }
  if (status === 'error') throw new LinkError(reason);
  const shortfall = reason ?? whyNotPassed([result], options);
  if (shortfall !== undefined) throw new InputError(shortfall, { file });
  return result;
}
