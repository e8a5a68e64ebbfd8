/** A vector for a test runner, where anything but a pass must throw. */
import { lastValueFrom } from 'rxjs';
import { InputError, LinkError, RouterFailure } from '../base/errors.js';
import { failureLines, failurePlace } from '../base/failure-text.js';
import { runSuite, whyNotPassed, type SuiteOptions, type VectorResult } from './suite.js';
import type { Vector } from './vector.js';

/** Resolves only if the vector passed and exercised every board. One that `runSuite` would skip is an `InputError`. */
export async function checkVector(vector: Vector, options: SuiteOptions = {}): Promise<VectorResult> {
  const result = await lastValueFrom(runSuite([vector], options));
  const { status, file, failure, reason } = result;
  if (failure) {
    const message = [failurePlace(file, failure), ...failureLines(failure)].join('\n');
    throw Object.assign(new RouterFailure(failure), { message });
  }
  if (status === 'error') throw new LinkError(reason);
  const shortfall = reason ?? whyNotPassed([result], options);
  if (shortfall !== undefined) throw new InputError(shortfall, { file });
  return result;
}
